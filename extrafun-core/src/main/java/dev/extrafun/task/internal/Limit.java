package dev.extrafun.task.internal;

import org.jspecify.annotations.Nullable;

/**
 * A task or a limit on the calling thread, as an integration sees it. Inside one, {@code TaskContext.current()} is an
 * instance of this interface. Use it only on that thread.
 *
 * <p>Only a stop that interrupts the thread counts here. Programs use {@code withoutInterrupt} and {@code cancel(false)}
 * to let their work finish, and a shield or a {@code commit()} hides every limit around it.
 */
public interface Limit {

    /** The innermost limit, this one or one around it, that can still interrupt the thread; null if there is none. */
    @Nullable
    Limit nextToInterrupt();

    /** Whether this limit or one around it has stopped the thread, so that what runs now is clean-up. */
    boolean hasInterrupted();

    /** Throws the exception of the stop if {@link #hasInterrupted()}. */
    void throwIfInterrupted();

    /** Does what {@code TaskContext.checkpoint()} does, for a stop of any kind, and adds {@code advice} to the message. */
    void checkpoint(String advice);

    /**
     * Closes {@code hook} when a stop of this limit interrupts the thread. Call it on the result of {@link
     * #nextToInterrupt()}. The hook runs on a spare thread, or right here if the stop has already come.
     */
    Handle onInterrupt(AutoCloseable hook);

    /**
     * Runs {@code abort} just before a stop of this limit interrupts the thread, for a client that an interrupt alone would
     * leave in disorder. Call it on the result of {@link #nextToInterrupt()}. It runs at most once, on the thread that
     * sends the interrupt, or right here if the stop has already come, and it must not block. Any thread may close the
     * handle; that waits until an abort under way and its interrupt are done.
     */
    Handle beforeInterrupt(Runnable abort);

    /** Whether this is a task or runs in one, so that a stop can also come before the deadline. */
    boolean canBeCancelled();

    /**
     * Holds every stop back until the handle is closed, as {@code Tasks.shielded} does. Unlike there, an interrupt that the
     * body had already taken is not sent a second time, so clean-up goes on undisturbed.
     */
    Handle shield();

    /** Ends a hook or a shield. Closing it twice is harmless. */
    interface Handle extends AutoCloseable {
        @Override
        void close();
    }
}
