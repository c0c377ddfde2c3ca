package dev.extrafun.lazy;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How one of an {@link OptionalResolver}'s loaders runs.
 *
 * @param timeout the limit of a load, which then runs on a worker; null for none
 * @param ttl how long a value is kept once loaded or set; null for ever
 */
public record LoaderSettings(
        @Nullable Duration timeout, @Nullable Duration ttl) {

    /** No limit and no expiry. */
    public static final LoaderSettings DEFAULTS = new LoaderSettings(null, null);

    /** Refuses durations of zero or less. */
    public LoaderSettings {
        requirePositive("timeout", timeout);
        requirePositive("ttl", ttl);
    }

    private static void requirePositive(String name, @Nullable Duration value) {
        if (value != null && value.compareTo(Duration.ZERO) <= 0) {
            throw new IllegalArgumentException(name + " must be more than zero, or left out, but is " + value);
        }
    }
}
