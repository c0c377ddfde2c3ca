package dev.extrafun.task;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;

/** The context outside any task. */
enum EmptyTaskContext implements TaskContext {
    INSTANCE;

    @Override
    public boolean isCancelled() {
        return false;
    }

    @Override
    public void checkpoint() {}

    @Override
    public Optional<Duration> remaining() {
        return Optional.empty();
    }

    @Override
    public Registration onCancel(AutoCloseable hook) {
        Objects.requireNonNull(hook, "hook must not be null");
        return () -> {};
    }

    @Override
    public void commit() {}
}
