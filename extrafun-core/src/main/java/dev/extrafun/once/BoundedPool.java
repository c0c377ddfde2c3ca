package dev.extrafun.once;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs on a few threads, and queues the rest. While all of those threads are blocked it adds more, one at a time, so
 * that a few blocked jobs hold up no other, and thousands do not get a thread each.
 */
final class BoundedPool implements Executor {

    /**
     * How many jobs run at once.
     *
     * @param usual this many start without waiting
     * @param stall how long the queue must stand still before one more starts
     * @param most no more than this many ever run
     */
    record Size(int usual, Duration stall, int most) {}

    private final OnceThreads threads;
    private final Executor starter;
    private final Size size;

    private final Queue<Runnable> queue = new ArrayDeque<>();
    private int running;
    private long dequeued;
    private boolean watching;

    /** {@code starter} gives each job that it is handed a thread at once. */
    BoundedPool(OnceThreads threads, Executor starter, Size size) {
        this.threads = threads;
        this.starter = starter;
        this.size = size;
    }

    @Override
    public synchronized void execute(Runnable job) {
        if (running < size.usual()) {
            start(job);
        } else {
            queue.add(job);
            watchForStall();
        }
    }

    private synchronized void start(Runnable first) {
        starter.execute(() -> work(first));
        running++;
    }

    private void work(Runnable first) {
        Thread worker = Thread.currentThread();
        for (Runnable job = first; job != null; job = nextOrLeave()) {
            try {
                job.run();
            } catch (RuntimeException | Error e) {
                worker.getUncaughtExceptionHandler().uncaughtException(worker, e);
            }
            // An interrupt that a job left behind is not meant for the next.
            var unused = Thread.interrupted();
        }
    }

    private synchronized @Nullable Runnable nextOrLeave() {
        Runnable next = queue.poll();
        if (next == null) {
            running--;
        } else {
            dequeued++;
        }
        return next;
    }

    private synchronized void watchForStall() {
        if (!watching && !queue.isEmpty()) {
            watching = true;
            long dequeuedBefore = dequeued;
            var unused = threads.schedule(size.stall().toNanos(), Runnable::run, () -> growIfStalled(dequeuedBefore));
        }
    }

    private synchronized void growIfStalled(long dequeuedBefore) {
        watching = false;
        Runnable oldest = queue.peek();
        if (oldest != null && dequeued == dequeuedBefore && running < size.most()) {
            try {
                start(oldest);
                queue.remove();
            } catch (RejectedExecutionException closed) {
                // The threads that are running empty the queue before they end.
            }
        }
        watchForStall();
    }
}
