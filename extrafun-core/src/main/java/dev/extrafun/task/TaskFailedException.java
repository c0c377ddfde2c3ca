package dev.extrafun.task;

import java.util.Objects;
import java.util.concurrent.CancellationException;

/**
 * A task ended without a result. The {@linkplain #getCause() cause} is a {@link CancellationException}, a {@link
 * DeadlineExceededException} or what the body threw.
 */
public final class TaskFailedException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** Creates the exception for the task called {@code name}. Public so that tests can simulate a failure. */
    public TaskFailedException(String name, Throwable cause) {
        super("Task '" + name + "' failed: " + cause, cause);
    }

    /** Why the task failed; never null. */
    @Override
    public synchronized Throwable getCause() {
        return Objects.requireNonNull(super.getCause());
    }
}
