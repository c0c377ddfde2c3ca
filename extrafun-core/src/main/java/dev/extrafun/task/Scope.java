package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One piece of work that can be stopped: a task, or a {@code within} call.
 *
 * <p>{@link #state} decides every race between the body's end, a commit, a cancel and an expiry. It starts open ({@code null}, or {@code WATCHED} once the keeper's heap holds the
 * scope), may pass through {@code COMMITTED}, and ends as an {@link Outcome}.
 */
abstract sealed class Scope permits InlineScope, Task {

    private enum Phase {
        WATCHED,
        COMMITTED
    }

    private static final VarHandle STATE = VarHandles.field(MethodHandles.lookup(), "state", Object.class);
    private static final VarHandle DEPENDENTS =
            VarHandles.field(MethodHandles.lookup(), "dependents", Dependents.class);

    final TaskOptions options;
    final @Nullable Duration limit;

    /** Set before the scope is shared with the keeper or a worker. */
    long deadline;

    /** The scope whose limit and cancellation also apply to this one. */
    @Nullable
    Scope parent;

    /** The scope below this one on its thread. */
    @Nullable
    Scope outer;

    /** Whether interrupts for this scope and those below it are held back. Written under the stack's lock. */
    boolean shielded;

    /**
     * Whether the runner's statistics list this scope as overdue. With the flag, a scope that ends in time need not be
     * looked up there. Guarded by the stack's lock.
     */
    boolean overdue;

    /** Whether we interrupted the thread while this scope was on it. Guarded by the stack's lock. */
    boolean interrupted;

    /** The place in the keeper's heap, or -1. Only the keeper's thread uses it. */
    int heapIndex = -1;

    @SuppressWarnings("unused") // written through STATE
    private volatile @Nullable Object state;

    /** Made when first needed; most scopes have none. */
    @SuppressWarnings("unused") // written through DEPENDENTS
    private volatile @Nullable Dependents dependents;

    Scope(TaskOptions options, @Nullable Duration limit) {
        this.options = options;
        this.limit = limit;
    }

    /** The thread that the body runs on, if it has one now. */
    abstract @Nullable ScopeStack stack();

    /** The next scope whose limit applies to work started in this one. */
    abstract @Nullable Scope limitedBy();

    /** Releases whoever waits for this stopped scope. Runs no user code. */
    void releaseWaiters() {}

    /** Runs the completion callbacks of this stopped scope, or has a spare thread do so. */
    void runCallbacks() {}

    final boolean isOpen() {
        return isOpen(state);
    }

    private static boolean isOpen(@Nullable Object seen) {
        return seen == null || seen == Phase.WATCHED;
    }

    final boolean isCommitted() {
        return state == Phase.COMMITTED;
    }

    final @Nullable Outcome outcome() {
        return state instanceof Outcome outcome ? outcome : null;
    }

    final @Nullable Stop stopReason() {
        return state instanceof Stop stop ? stop : null;
    }

    /** Claims an open scope for the keeper's heap, after which its ending is reported to the keeper. */
    final boolean markWatched() {
        return state == null && STATE.compareAndSet(this, null, Phase.WATCHED);
    }

    /** Ends the scope with what its body did, unless it was stopped first. */
    final boolean finish(Outcome outcome) {
        boolean won = STATE.compareAndSet(this, null, outcome)
                || leaveOpenState(outcome)
                || STATE.compareAndSet(this, Phase.COMMITTED, outcome);
        if (won) {
            options.statistics().count(outcome);
        }
        return won;
    }

    /** Stops this scope and all that depends on it, unless it has ended or committed. */
    final boolean stop(Stop stop) {
        if (!markStopped(stop)) {
            return false;
        }
        StopPropagation.from(this, stop);
        return true;
    }

    final boolean markStopped(Stop stop) {
        boolean won = leaveOpenState(stop);
        if (won) {
            options.statistics().count(stop);
        }
        return won;
    }

    private boolean leaveOpenState(Object next) {
        for (Object seen = state; isOpen(seen); seen = state) {
            if (STATE.compareAndSet(this, seen, next)) {
                if (seen == Phase.WATCHED) {
                    DeadlineKeeper.INSTANCE.forget(this);
                }
                return true;
            }
        }
        return false;
    }

    final void expire() {
        stop(new Outcome.Expired(options.name(), Objects.requireNonNull(limit)));
    }

    /** Applies a stop that is due but has not reached this scope yet, and returns this scope's stop, if any. */
    final @Nullable Stop poll(long now) {
        Scope earliest = this;
        for (Scope scope = this; scope != null; scope = scope.limitedBy()) {
            Stop stop = scope.stopReason();
            if (stop != null) {
                stop(stop);
                return stopReason();
            }
            if (scope.deadline <= earliest.deadline && scope.isOpen()) {
                earliest = scope;
            }
        }
        if (now < earliest.deadline || !isOpen()) {
            return stopReason();
        }
        // Whether or not this call wins, the earliest scope is no longer open, so the next look gets further.
        earliest.expire();
        return poll(now);
    }

    final boolean interruptsFor(Stop stop) {
        return options.interrupt() && stop.mayInterrupt();
    }

    final Dependents dependents() {
        if (dependents == null) {
            DEPENDENTS.compareAndSet(this, null, new Dependents());
        }
        return Objects.requireNonNull(dependents);
    }

    final List<Dependent> takeDependents() {
        Dependents present = dependents;
        return present == null ? List.of() : present.takeAll();
    }

    final RunningTask describe(long now) {
        long startedAt = deadline - MonotonicClock.nanosOf(limit);
        return new RunningTask(options.name(), Duration.ofNanos(Math.max(0, now - startedAt)), timeLeft(now));
    }

    final @Nullable Duration timeLeft(long now) {
        long earliest = Long.MAX_VALUE;
        for (Scope scope = this; scope != null; scope = scope.limitedBy()) {
            if (scope.stopReason() != null) {
                return Duration.ZERO;
            }
            if (scope.limit != null && scope.isOpen()) {
                earliest = Math.min(earliest, scope.deadline);
            }
        }
        return earliest == Long.MAX_VALUE ? null : Duration.ofNanos(Math.max(0, earliest - now));
    }

    final void throwIfStopped(long now) {
        Stop stop = poll(now);
        if (stop != null) {
            throw stop.toException(null);
        }
    }

    final void tryCommit() {
        leaveOpenState(Phase.COMMITTED);
    }
}
