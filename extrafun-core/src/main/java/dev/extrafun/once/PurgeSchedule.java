package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** Removes expired results from memory and from stores at intervals, beginning with the first result that has a ttl. */
final class PurgeSchedule {

    private static final int BATCH = 500;

    private final OnceThreads threads;
    private final Executor worker;
    private final Duration interval;
    private final Runnable purgeMemory;
    private final Set<ClaimStore> stores =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));
    private final AtomicBoolean started = new AtomicBoolean();
    private volatile boolean paused;

    PurgeSchedule(OnceThreads threads, Duration interval, Runnable purgeMemory) {
        this.threads = threads;
        this.worker = threads.newPool("purge", new BoundedPool.Size(1, interval, 1));
        this.interval = interval;
        this.purgeMemory = purgeMemory;
    }

    void start() {
        if (!started.get() && started.compareAndSet(false, true)) {
            scheduleNext();
        }
    }

    /** Purges {@code store} too from now on, because it has been given a record that expires. */
    void include(ClaimStore store) {
        stores.add(store);
        start();
    }

    void setPaused(boolean paused) {
        this.paused = paused;
    }

    void purgeNow() {
        if (mayPurge()) {
            purgeMemory.run();
            List.copyOf(stores).forEach(this::purge);
        }
    }

    private void purge(ClaimStore store) {
        try {
            boolean more = true;
            while (more && mayPurge()) {
                more = store.purge(BATCH) == BATCH;
            }
        } catch (RuntimeException e) {
            System.getLogger(OnceRunner.class.getName())
                    .log(Level.WARNING, "Could not purge expired once results; trying again in " + interval, e);
        }
    }

    private boolean mayPurge() {
        return !paused && !threads.isClosed();
    }

    private void scheduleNext() {
        var unused = threads.schedule(interval.toNanos(), worker, () -> {
            try {
                purgeNow();
            } finally {
                scheduleNext();
            }
        });
    }
}
