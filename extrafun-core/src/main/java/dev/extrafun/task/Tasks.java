package dev.extrafun.task;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Timeouts and cancellation without set-up. These methods use one shared {@link TaskRunner} with default settings, whose
 * daemon threads start when needed and end when idle. In a Spring application, inject the {@code TaskRunner} bean instead:
 * it follows the properties, carries context to its workers and takes part in shutdown.
 */
public final class Tasks {

    private static final TaskRunner SHARED = TaskRunner.builder().name("shared").buildShared();

    private Tasks() {}

    /** Starts {@code body} on a worker; see {@link TaskRunner#withCancel}. */
    public static <T extends @Nullable Object> CancellableTask<T> withCancel(Callable<T> body) {
        return SHARED.withCancel(body);
    }

    /** Starts {@code body} on a worker, with a limit; see {@link TaskRunner#withTimeout(Duration, Callable)}. */
    public static <T extends @Nullable Object> TimeoutTask<T> withTimeout(Duration limit, Callable<T> body) {
        return SHARED.withTimeout(limit, body);
    }

    /** Runs {@code body} on this thread, with a limit; see {@link TaskRunner#within}. */
    public static <T extends @Nullable Object, E extends Exception> T within(
            Duration limit, ThrowingSupplier<T, E> body) throws E {
        return SHARED.within(limit, body);
    }

    /** {@link #withCancel} for a body without a value. */
    public static CancellableTask<@Nullable Void> runWithCancel(ThrowingRunnable<?> body) {
        return SHARED.runWithCancel(body);
    }

    /** {@link #withTimeout} for a body without a value. */
    public static TimeoutTask<@Nullable Void> runWithTimeout(Duration limit, ThrowingRunnable<?> body) {
        return SHARED.runWithTimeout(limit, body);
    }

    /** {@link #within} for a body without a value. */
    public static <E extends Exception> void runWithin(Duration limit, ThrowingRunnable<E> body) throws E {
        SHARED.runWithin(limit, body);
    }

    /**
     * Runs a short step that must not be broken off, such as recording a result. The thread's interrupt flag is cleared,
     * and enclosing limits and cancels are neither visible nor interrupt it; both take effect again afterwards. An
     * interrupt from other code can still arrive. Limits opened inside work as usual.
     */
    public static <T extends @Nullable Object, E extends Exception> T shielded(ThrowingSupplier<T, E> body) throws E {
        return InlineScope.shielded(Objects.requireNonNull(body, "body must not be null"));
    }

    /** {@link #shielded} for a body without a value. */
    public static <E extends Exception> void runShielded(ThrowingRunnable<E> body) throws E {
        InlineScope.shielded(TaskRunner.withoutValue(body));
    }
}
