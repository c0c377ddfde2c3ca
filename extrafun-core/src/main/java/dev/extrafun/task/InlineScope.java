package dev.extrafun.task;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.task.Outcome.Stop;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scope on its caller's thread. This is the hot path: one allocation, one clock read and two atomic operations. */
final class InlineScope extends Scope {

    private static final TaskOptions SHIELD = TaskOptions.defaults(new RunnerStatistics(false));

    private final ScopeStack stack;

    private InlineScope(ScopeStack stack, TaskOptions options, @Nullable Duration limit, long deadline) {
        super(options, limit);
        this.stack = stack;
        this.deadline = deadline;
    }

    static <T extends @Nullable Object, E extends Exception> T within(
            TaskOptions options, Duration limit, ThrowingSupplier<T, E> body) throws E {
        ScopeStack stack = ScopeStack.ofCurrentThread();
        long now = MonotonicClock.now();
        InlineScope scope = new InlineScope(stack, options, limit, now + MonotonicClock.nanosOf(limit));
        scope.parent = stack.innermost();
        stack.push(scope);
        T value;
        try {
            DeadlineKeeper.INSTANCE.watch(stack, scope.deadline, now);
            if (scope.parent != null || now >= scope.deadline) {
                scope.throwIfStopped(now);
            }
            value = body.get();
        } catch (Throwable thrown) {
            scope.leave(Outcome.PassedToCaller.THREW, thrown);
            throw thrown;
        }
        scope.leave(Outcome.PassedToCaller.RETURNED, null);
        return value;
    }

    static <T extends @Nullable Object, E extends Exception> T shielded(ThrowingSupplier<T, E> body) throws E {
        ScopeStack stack = ScopeStack.ofCurrentThread();
        InlineScope shield = newShield(stack);
        stack.push(shield);
        stack.holdBackInterrupts(shield);
        boolean foreignInterrupt = Thread.interrupted();
        try {
            return body.get();
        } finally {
            if (foreignInterrupt) {
                Thread.currentThread().interrupt();
            }
            shield.leave(Outcome.PassedToCaller.RETURNED, null);
        }
    }

    static InlineScope newShield(ScopeStack stack) {
        return new InlineScope(stack, SHIELD, null, MonotonicClock.FOREVER);
    }

    private void leave(Outcome outcome, @Nullable Throwable thrown) {
        boolean finished = finish(outcome);
        if (!finished) {
            stack.keepForeignInterrupt(this, thrown);
        }
        stack.pop(this, finished);
        if (!finished) {
            Stop stop = Objects.requireNonNull(stopReason());
            throw stop.toException(thrown);
        }
    }

    @Override
    ScopeStack stack() {
        return stack;
    }

    /** Tasks started here stay tied to the enclosing scopes after this one has ended. */
    @Override
    @Nullable
    Scope limitedBy() {
        return shielded ? null : parent;
    }
}
