package dev.extrafun.task;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;

/** A scope as its body sees it. */
record ScopeContext(Scope scope) implements TaskContext {

    @Override
    public boolean isCancelled() {
        return scope.poll(Ticks.now()) != null;
    }

    @Override
    public void checkpoint() {
        scope.throwIfStopped(Ticks.now());
    }

    @Override
    public Optional<Duration> remaining() {
        return Optional.ofNullable(scope.timeLeft(Ticks.now()));
    }

    @Override
    public Registration onCancel(AutoCloseable hook) {
        return Hook.register(scope, Objects.requireNonNull(hook, "hook must not be null"));
    }

    @Override
    public void commit() {
        ScopeStack stack = ScopeStack.ofCurrentThread();
        if (stack.innermost() != scope) {
            throw new IllegalStateException("commit() was called on the context of '" + scope.options.name()
                    + "', which is not this thread's innermost one. Call TaskContext.current().commit() in the body.");
        }
        long now = Ticks.now();
        if (scope.poll(now) == null) {
            scope.tryCommit();
        }
        // The loser is sealed too: its next step is a rollback, which an interrupt could break off.
        stack.seal(scope);
        scope.throwIfStopped(now);
    }

    @Override
    public String toString() {
        return "TaskContext[" + scope.options.name() + "]";
    }
}
