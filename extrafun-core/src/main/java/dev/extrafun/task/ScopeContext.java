package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import dev.extrafun.task.internal.Limit;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A scope as its body sees it. */
record ScopeContext(Scope scope) implements TaskContext, Limit {

    @Override
    public boolean isCancelled() {
        return scope.poll(MonotonicClock.now()) != null;
    }

    @Override
    public void checkpoint() {
        scope.throwIfStopped(MonotonicClock.now());
    }

    @Override
    public Optional<Duration> remaining() {
        return Optional.ofNullable(scope.timeLeft(MonotonicClock.now()));
    }

    @Override
    public Registration onCancel(AutoCloseable hook) {
        return CancelHook.register(scope, Objects.requireNonNull(hook, "hook must not be null"));
    }

    @Override
    public void commit() {
        ScopeStack stack = ScopeStack.ofCurrentThread();
        if (stack.innermost() != scope) {
            throw new IllegalStateException("commit() was called on the context of '" + scope.options.name()
                    + "', which is not this thread's innermost one. Call TaskContext.current().commit() in the body.");
        }
        long now = MonotonicClock.now();
        if (scope.poll(now) == null) {
            scope.tryCommit();
        }
        // Also if the stop has won: the body's next step is then a rollback, which an interrupt could break off.
        stack.holdBackInterrupts(scope);
        scope.throwIfStopped(now);
    }

    @Override
    public @Nullable Limit nextToInterrupt() {
        for (Scope around = scope; around != null && !around.shielded; around = around.outer) {
            if (around.options.interrupt() && around.isOpen()) {
                return around == scope ? this : new ScopeContext(around);
            }
        }
        return null;
    }

    @Override
    public boolean hasInterrupted() {
        return interruptingStop() != null;
    }

    @Override
    public void throwIfInterrupted() {
        Stop stop = interruptingStop();
        if (stop != null) {
            throw stop.toException(null);
        }
    }

    @Override
    public void checkpoint(String advice) {
        Stop stop = scope.poll(MonotonicClock.now());
        if (stop != null) {
            throw stop.toExceptionWithAdvice(advice);
        }
    }

    /** Once this has returned a stop, its interrupt has been sent or is held back by a shield: it is not under way. */
    private @Nullable Stop interruptingStop() {
        long now = MonotonicClock.now();
        for (Scope around = scope; around != null; around = around.shielded ? null : around.outer) {
            Stop stop = around.poll(now);
            if (stop != null && around.interruptsFor(stop)) {
                ScopeStack.ofCurrentThread().deliverIfUnderWay(around, stop);
                return stop;
            }
        }
        return null;
    }

    @Override
    public Handle onInterrupt(AutoCloseable hook) {
        return CancelHook.register(scope, () -> {
            if (scope.interruptsFor(Objects.requireNonNull(scope.stopReason()))) {
                hook.close();
            }
        })::close;
    }

    @Override
    public Handle beforeInterrupt(Runnable abort) {
        ScopeStack stack = ScopeStack.ofCurrentThread();
        CancelHook hook = new CancelHook(scope, abort::run);
        stack.addAbort(scope, hook);
        return () -> stack.removeAbort(scope, hook);
    }

    @Override
    public boolean canBeCancelled() {
        for (Scope around = scope; around != null; around = around.limitedBy()) {
            if (around instanceof Task) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Handle shield() {
        return new ShieldHandle();
    }

    @Override
    public String toString() {
        return "TaskContext[" + scope.options.name() + "]";
    }
}
