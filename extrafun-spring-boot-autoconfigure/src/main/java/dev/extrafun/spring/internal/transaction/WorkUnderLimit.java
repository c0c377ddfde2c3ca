package dev.extrafun.spring.internal.transaction;

import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A transaction, or a method in one, that began inside a limit. It must not commit once a stop has broken into it.
 *
 * <p>Work that begins after the stop is clean-up, and may commit. Only the stop of a limit further out counts against it,
 * or the first stop's interrupt, if that was still pending.
 */
final class WorkUnderLimit {

    private final Limit limit;
    private final boolean cleanUp;
    private final boolean interruptWasPending;

    /** The innermost limit that had not stopped when the work began. */
    private final @Nullable Limit running;

    private WorkUnderLimit(Limit limit) {
        this.limit = limit;
        this.cleanUp = limit.hasInterrupted();
        this.interruptWasPending = cleanUp && Thread.currentThread().isInterrupted();
        this.running = cleanUp ? limit.nextToInterrupt() : limit;
    }

    /** Null outside any limit. */
    static @Nullable WorkUnderLimit beginHere() {
        return TaskContext.current() instanceof Limit limit ? new WorkUnderLimit(limit) : null;
    }

    /** Whether a stop can still interrupt the work. */
    boolean canBeStopped() {
        return running != null && running.nextToInterrupt() != null;
    }

    /** Whether a blocking call of the clean-up has met the pending interrupt. Ask before raising a shield. */
    boolean tookPendingInterrupt() {
        return interruptWasPending && !Thread.currentThread().isInterrupted();
    }

    /** Whether work that ends with {@code thrown} may have been broken off by a stop. */
    boolean isBrokenOffBy(Throwable thrown) {
        if (running != null && running.hasInterrupted()) {
            return true;
        }
        // Many clients set the flag again before they throw, so its state tells nothing here.
        return cleanUp
                && (interruptWasPending
                        || Thread.currentThread().isInterrupted()
                        || thrown instanceof InterruptedException
                        || thrown instanceof InterruptedIOException);
    }

    /** Throws the exception of the stop that forbids the commit, if there is one. */
    void requireUndisturbed(boolean tookPendingInterrupt) {
        if (running != null) {
            running.throwIfInterrupted();
        }
        if (tookPendingInterrupt) {
            limit.throwIfInterrupted();
        }
    }

    /** Holds stops back from this thread. Null if there are none to hold back. */
    static Limit.@Nullable Handle shieldThread() {
        return TaskContext.current() instanceof Limit limit ? limit.shield() : null;
    }
}
