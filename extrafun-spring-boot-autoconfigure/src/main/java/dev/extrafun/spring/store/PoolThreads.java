package dev.extrafun.spring.store;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/** The threads of one store's own pools. None runs while all of the pools are closed. */
final class PoolThreads implements ThreadFactory, AutoCloseable {

    private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);
    private static final Duration TIME_TO_END = Duration.ofSeconds(5);

    private final Set<Thread> started = ConcurrentHashMap.newKeySet();
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, this, new ThreadPoolExecutor.DiscardPolicy());

    PoolThreads() {
        timer.setKeepAliveTime(KEEP_ALIVE.toNanos(), NANOSECONDS);
        timer.allowCoreThreadTimeOut(true);
    }

    /** Runs {@code check} after a delay, unless these threads are closed by then. */
    void later(Duration delay, Runnable check) {
        var unused = timer.schedule(check, delay.toNanos(), NANOSECONDS);
    }

    @Override
    public Thread newThread(Runnable work) {
        started.removeIf(earlier -> earlier.getState() == Thread.State.TERMINATED);
        // It must not inherit the tenant, or any other thread-local, of the caller that happened to need it.
        Thread thread = new Thread(null, work, "extrafun-store-pool", 0, false);
        thread.setDaemon(true);
        started.add(thread);
        return thread;
    }

    @Override
    public void close() {
        timer.shutdownNow();
        long deadline = System.nanoTime() + TIME_TO_END.toNanos();
        try {
            for (Thread thread : started) {
                NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
