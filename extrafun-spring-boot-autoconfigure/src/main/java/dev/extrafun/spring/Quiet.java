package dev.extrafun.spring;

import static java.util.Objects.requireNonNull;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Silences Logback while some code runs, for every logger but on the calling thread alone. Other threads, including tasks
 * that the body starts, log as usual, and errors are always logged. Scopes nest, and the quieter one wins.
 *
 * <p>The body's result or exception passes through. With another logging system the body runs all the same, unsilenced,
 * and a warning says so once.
 */
public final class Quiet {

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private Quiet() {}

    /** Runs {@code body} without trace, debug and info messages. */
    public static <T extends @Nullable Object, E extends Exception> T noInfo(ThrowingSupplier<T, E> body) throws E {
        return silenced(false, body);
    }

    /** As {@link #noInfo(ThrowingSupplier)}, for a body without a result. */
    public static <E extends Exception> void noInfo(ThrowingRunnable<E> body) throws E {
        silenced(false, asSupplier(body));
    }

    /** Runs {@code body} without trace, debug, info and warning messages. */
    public static <T extends @Nullable Object, E extends Exception> T noWarn(ThrowingSupplier<T, E> body) throws E {
        return silenced(true, body);
    }

    /** As {@link #noWarn(ThrowingSupplier)}, for a body without a result. */
    public static <E extends Exception> void noWarn(ThrowingRunnable<E> body) throws E {
        silenced(true, asSupplier(body));
    }

    private static <T extends @Nullable Object, E extends Exception> T silenced(
            boolean warningsToo, ThrowingSupplier<T, E> body) throws E {
        requireNonNull(body, "body");
        if (Logback.isInUse()) {
            return QuietFilter.silence(warningsToo, body);
        }
        if (!WARNED.getAndSet(true)) {
            LogFactory.getLog(Quiet.class)
                    .warn("Quiet has no effect, because this application does not log with Logback");
        }
        return body.get();
    }

    private static <E extends Exception> ThrowingSupplier<Boolean, E> asSupplier(ThrowingRunnable<E> body) {
        requireNonNull(body, "body");
        return () -> {
            body.run();
            return true;
        };
    }
}
