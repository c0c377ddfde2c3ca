package dev.extrafun.store.file;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Paces the attempts at something that another process is about to let go of. An interrupt does not cut it short. */
final class Retries {

    private static final long FIRST_PAUSE_NANOS = 50_000;
    private static final long LONGEST_PAUSE_NANOS = 2_000_000;

    private final long start = System.nanoTime();
    private final Duration limit;
    private long pauseNanos = FIRST_PAUSE_NANOS;

    Retries(Duration limit) {
        this.limit = limit;
    }

    /** Pauses before the next attempt, a little longer each time. Returns false at once if the time is up. */
    boolean awaitNext() {
        if (System.nanoTime() - start > limit.toNanos()) {
            return false;
        }
        boolean interrupted = Thread.interrupted();
        LockSupport.parkNanos(pauseNanos);
        pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return true;
    }
}
