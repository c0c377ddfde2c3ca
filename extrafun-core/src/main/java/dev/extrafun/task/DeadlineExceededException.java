package dev.extrafun.task;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A time limit ran out. From {@code within} and {@code @WithTimeout}, the {@linkplain #getCause() cause} is whatever the
 * interrupted body threw, if anything.
 */
public final class DeadlineExceededException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String name;
    private final Duration limit;

    /** Creates the exception for the work called {@code name}. Public so that tests can simulate an expiry. */
    public DeadlineExceededException(String name, Duration limit, @Nullable Throwable cause) {
        this(name, limit, "", cause);
    }

    DeadlineExceededException(String name, Duration limit, String endOfMessage, @Nullable Throwable cause) {
        super("'" + name + "' did not finish within its limit of " + describe(limit) + endOfMessage, cause);
        this.name = name;
        this.limit = limit;
    }

    /** The name of the work whose limit ran out. When limits nest, that may be an enclosing call. */
    public String name() {
        return name;
    }

    /** The limit that ran out. */
    public Duration limit() {
        return limit;
    }

    private static String describe(Duration limit) {
        boolean wholeMillis = limit.toNanosPart() % 1_000_000 == 0 && limit.toDays() == 0;
        if (!wholeMillis) {
            return limit.toString();
        }
        return limit.toMillisPart() == 0 ? limit.toSeconds() + "s" : limit.toMillis() + "ms";
    }
}
