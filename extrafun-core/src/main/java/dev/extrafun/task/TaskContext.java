package dev.extrafun.task;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;

/** What a running body can know and do about its own cancellation. */
public interface TaskContext {

    /** The innermost task or limit on this thread. Outside any, a context that is never cancelled and has no limit. */
    static TaskContext current() {
        Scope scope = ScopeStack.innermostOfCurrentThread();
        return scope == null ? EmptyTaskContext.INSTANCE : new ScopeContext(scope);
    }

    /** Whether the work was cancelled or has expired. */
    boolean isCancelled();

    /**
     * Ends a CPU-bound loop, which no interrupt would stop. Costs one clock read.
     *
     * @throws DeadlineExceededException if the work has expired
     * @throws CancellationException if it was cancelled
     */
    void checkpoint();

    /** The time until the earliest limit that applies, never negative; empty if none does. */
    Optional<Duration> remaining();

    /**
     * Closes {@code hook} when the work is cancelled or expires, for blocking calls that ignore interrupts: pass the
     * socket, or {@code statement::cancel}. The hook runs at most once, on a spare thread, or right here if the work has
     * already been stopped. What it throws is logged. It does not run when the body ends in time.
     */
    Registration onCancel(AutoCloseable hook);

    /**
     * Passes the point of no return: one atomic step chooses between this call and a cancel or expiry. If this call wins,
     * the rest of the body is not interrupted and its caller gets its result, however late. Enclosing limits take effect
     * once the body has ended.
     *
     * @throws DeadlineExceededException if the expiry won
     * @throws CancellationException if a cancel won
     * @throws IllegalStateException if this is not the calling thread's {@link #current()} context
     */
    void commit();
}
