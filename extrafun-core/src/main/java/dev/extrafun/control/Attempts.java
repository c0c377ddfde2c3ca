package dev.extrafun.control;

import static java.util.Objects.requireNonNull;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Try and catch as an expression, for ordinary failures only.
 *
 * <p>A signal to stop is never swallowed. That is an {@link Error}, an interrupt, a {@link
 * java.util.concurrent.CancellationException} or a {@link dev.extrafun.task.DeadlineExceededException}, also as a cause
 * or a suppressed exception at any depth. It is also any failure while the thread is interrupted, or the current task is
 * cancelled or expired, such as the {@code IOException} of a socket that was closed to stop the task.
 *
 * <p>An unchecked exception that carries a signal passes through as it is, and a checked one is replaced by the signal.
 * An interrupt becomes a {@code CancellationException} with the failure as its cause; if it was this thread's, the flag
 * is set again. In a stopped task, other failures are attached to the task's own cancel or expiry as suppressed.
 *
 * <p>The body runs once, on the calling thread. Nothing is logged.
 */
public final class Attempts {

    private Attempts() {}

    /** The body's result, even if that is null, or {@code fallback} if the body fails. */
    public static <T extends @Nullable Object> T orDefault(ThrowingSupplier<T, ?> body, T fallback) {
        return recover(body, failure -> fallback);
    }

    /** What the body threw, or empty if it ended normally. */
    public static Optional<Exception> caught(ThrowingRunnable<?> body) {
        requireNonNull(body, "body");
        return recover(
                () -> {
                    body.run();
                    return Optional.empty();
                },
                Optional::of);
    }

    /** The body's result, or what {@code handler} makes of its failure. What the handler throws passes through. */
    public static <T extends @Nullable Object> T recover(
            ThrowingSupplier<T, ?> body, Function<? super Exception, ? extends T> handler) {
        requireNonNull(body, "body");
        requireNonNull(handler, "handler");
        try {
            return body.get();
        } catch (Exception failure) {
            StopSignals.throwIfAny(failure);
            return handler.apply(failure);
        }
    }
}
