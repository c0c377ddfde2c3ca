package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Starts and ends the threads of one runner. Each starts when first needed and ends when idle. Every job gets a pool to
 * itself, and the timer only hands work over, so that neither a purge nor a user's callback can make a lease run out.
 */
final class OnceThreads implements AutoCloseable {

    private static final long IDLE_SECONDS = 90;
    private static final long CLOSE_SECONDS = 5;

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final List<ExecutorService> finishingAtClose = new CopyOnWriteArrayList<>();
    private final List<ExecutorService> interruptedAtClose = new CopyOnWriteArrayList<>();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, named("timer"));

    OnceThreads() {
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
        timer.allowCoreThreadTimeOut(true);
    }

    /** A pool that finishes its jobs when the runner closes. */
    Executor newPool(String job, BoundedPool.Size size) {
        ExecutorService starter = newStarter(job);
        finishingAtClose.add(starter);
        return new BoundedPool(this, starter, size);
    }

    /** A pool whose jobs are interrupted or dropped when the runner closes. */
    Executor newAbortingPool(String job, BoundedPool.Size size) {
        ExecutorService starter = newStarter(job);
        interruptedAtClose.add(starter);
        Executor pool = new BoundedPool(this, starter, size);
        return work -> pool.execute(() -> {
            if (!isClosed()) {
                work.run();
            }
        });
    }

    /** Hands {@code work} to {@code pool} after a delay. Once closed, it never runs. */
    Future<?> schedule(long delayNanos, Executor pool, Runnable work) {
        try {
            return timer.schedule(() -> pool.execute(work), delayNanos, NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.failedFuture(closed);
        }
    }

    boolean isClosed() {
        return timer.isShutdown();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        interruptedAtClose.forEach(ExecutorService::shutdownNow);
        finishingAtClose.forEach(ExecutorService::shutdown);
        long deadline = System.nanoTime() + SECONDS.toNanos(CLOSE_SECONDS);
        try {
            for (Thread thread : threads) {
                if (thread != Thread.currentThread()) {
                    NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private ExecutorService newStarter(String job) {
        return new ThreadPoolExecutor(
                0, Integer.MAX_VALUE, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), named(job));
    }

    private ThreadFactory named(String job) {
        return work -> {
            threads.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
            // No inherited thread-locals: they belong to whichever caller happened to need a thread first.
            Thread thread = new Thread(null, work, "extrafun-once-" + job, 0, false);
            thread.setDaemon(true);
            threads.add(thread);
            return thread;
        };
    }
}
