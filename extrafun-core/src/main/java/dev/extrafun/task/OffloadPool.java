package dev.extrafun.task;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Spare threads for what the keeper must not do itself. One thread serves the queue until a job blocks; then the keeper
 * adds more, so that neither a slow hook holds up the others nor a burst of expiries starts a thread each. It also takes
 * them away again: a pool passes jobs round all its threads, so under steady traffic none would ever be idle for long.
 */
final class OffloadPool {

    /** Interrupting a thread closes its channel, which can block and can be user code. */
    static final OffloadPool INTERRUPTS = new OffloadPool("extrafun-interrupts");

    static final OffloadPool CALLBACKS = new OffloadPool("extrafun-callbacks");

    private static final long PATIENCE = TimeUnit.MILLISECONDS.toNanos(5);
    private static final int MAX_GROWTH = 16;
    private static final int MAX_SPARE = 4;

    private record Job(Runnable action, long queuedAt) implements Runnable {

        @Override
        public void run() {
            action.run();
        }
    }

    private final String name;
    private @Nullable ThreadPoolExecutor pool;
    private long lastGrownAt;
    private long oldestThenQueuedAt;

    private OffloadPool(String name) {
        this.name = name;
    }

    /** Returns when the keeper should look again. */
    static long superviseAll() {
        return Math.min(INTERRUPTS.supervise(), CALLBACKS.supervise());
    }

    static void retireAll(long waitUntil) {
        INTERRUPTS.retire(waitUntil);
        CALLBACKS.retire(waitUntil);
    }

    /** Runs {@code action} here and now, unless this is the keeper's thread. */
    void runOffKeeper(Runnable action) {
        if (DeadlineKeeper.INSTANCE.isCurrentThread()) {
            execute(action);
        } else {
            action.run();
        }
    }

    void execute(Runnable action) {
        long now = MonotonicClock.now();
        synchronized (this) {
            if (pool == null) {
                pool = new ThreadPoolExecutor(
                        1, 1, 10, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), new DaemonThreads(name));
                pool.allowCoreThreadTimeOut(true);
            }
            pool.execute(new Job(action, now));
        }
        DeadlineKeeper.INSTANCE.wakeBy(now + PATIENCE);
    }

    private synchronized long supervise() {
        if (pool == null) {
            return Long.MAX_VALUE;
        }
        int inJobs = pool.getActiveCount();
        if (pool.getCorePoolSize() > inJobs + MAX_SPARE) {
            resize(pool, inJobs + MAX_SPARE);
        }
        if (!(pool.getQueue().peek() instanceof Job oldest)) {
            return Long.MAX_VALUE;
        }
        long now = MonotonicClock.now();
        // If a thread is free, the job only waits for a processor, and more threads would make that worse.
        if (inJobs >= pool.getPoolSize() && now - Math.max(oldest.queuedAt(), lastGrownAt) >= PATIENCE) {
            int size = Math.max(1, inJobs);
            boolean stuck = oldest.queuedAt() == oldestThenQueuedAt;
            resize(pool, size + (stuck ? Math.min(size, MAX_GROWTH) : 1));
            // The size may have been this already, if a thread timed out just as the job came.
            pool.prestartCoreThread();
            lastGrownAt = now;
        }
        oldestThenQueuedAt = oldest.queuedAt();
        return now + PATIENCE;
    }

    private static void resize(ThreadPoolExecutor pool, int size) {
        pool.setMaximumPoolSize(Math.max(size, pool.getCorePoolSize()));
        pool.setCorePoolSize(size);
        pool.setMaximumPoolSize(size);
    }

    private void retire(long waitUntil) {
        ThreadPoolExecutor retiring;
        synchronized (this) {
            retiring = pool;
            pool = null;
        }
        if (retiring != null) {
            retiring.shutdown();
            ((DaemonThreads) retiring.getThreadFactory()).joinAll(waitUntil);
        }
    }
}
