package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The threads of one runner. Each starts when first needed and ends when idle. The timer only hands work over, and
 * leases have threads to themselves, so that neither a purge nor a user's callback can make a lease run out.
 */
final class Background implements AutoCloseable {

    private static final int LEASE_THREADS = 4;
    private static final long IDLE_SECONDS = 90;
    private static final long CLOSE_SECONDS = 5;

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, named("timer"));
    private final ThreadPoolExecutor leases = new ThreadPoolExecutor(
            LEASE_THREADS, LEASE_THREADS, IDLE_SECONDS, SECONDS, new LinkedBlockingQueue<>(), named("lease"));
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            0, Integer.MAX_VALUE, IDLE_SECONDS, SECONDS, new SynchronousQueue<>(), named("worker"));

    private final AtomicBoolean purging = new AtomicBoolean();
    private final AtomicBoolean placeholderPending = new AtomicBoolean();
    private final Duration purgeInterval;
    private final Runnable purge;
    private volatile boolean paused;

    Background(Duration purgeInterval, Runnable purge) {
        this.purgeInterval = purgeInterval;
        this.purge = purge;
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_SECONDS, SECONDS);
        timer.allowCoreThreadTimeOut(true);
        leases.allowCoreThreadTimeOut(true);
    }

    /** Runs {@code work}, which may block or call user code, after a delay. Once closed, it never runs. */
    Future<?> runLater(long delayNanos, Runnable work) {
        return later(delayNanos, workers, work);
    }

    /** Like {@link #runLater}, for one short store operation that keeps or ends a lease. */
    Future<?> tendLeaseLater(long delayNanos, Runnable work) {
        // The timer's thread is woken for each new earliest entry. With this one in front, that is not once per call.
        if (!placeholderPending.get() && placeholderPending.compareAndSet(false, true)) {
            Future<?> unused = later(delayNanos, Runnable::run, () -> placeholderPending.set(false));
        }
        return later(delayNanos, leases, work);
    }

    /** Runs {@code work} on a worker, or on this thread once closed. */
    void run(Runnable work) {
        try {
            workers.execute(work);
        } catch (RejectedExecutionException closed) {
            work.run();
        }
    }

    void startPurging() {
        if (!purging.get() && purging.compareAndSet(false, true)) {
            schedulePurge();
        }
    }

    void setPaused(boolean paused) {
        this.paused = paused;
    }

    boolean mayPurge() {
        return !paused && !isClosed();
    }

    boolean isClosed() {
        return timer.isShutdown();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        leases.shutdownNow();
        workers.shutdown();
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

    private void schedulePurge() {
        var unused = runLater(purgeInterval.toNanos(), () -> {
            try {
                if (mayPurge()) {
                    purge.run();
                }
            } catch (RuntimeException e) {
                System.getLogger(OnceRunner.class.getName())
                        .log(
                                Level.WARNING,
                                "Could not purge expired once results; trying again in " + purgeInterval,
                                e);
            } finally {
                schedulePurge();
            }
        });
    }

    private Future<?> later(long delayNanos, Executor pool, Runnable work) {
        try {
            return timer.schedule(() -> pool.execute(work), delayNanos, NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.failedFuture(closed);
        }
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
