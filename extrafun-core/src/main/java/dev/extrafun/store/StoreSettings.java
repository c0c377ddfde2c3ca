package dev.extrafun.store;

import java.util.Objects;

/**
 * What every back end is told.
 *
 * @param namespace keeps apart the applications that share a back end; any text but the empty one
 * @param maxValueSize the most bytes that the JSON of one state or result may have, up to 500 MB
 */
public record StoreSettings(String namespace, long maxValueSize) {

    /** The default limit for one value, 64 MB. */
    public static final long DEFAULT_MAX_VALUE_SIZE = 64L << 20;

    // PostgreSQL cannot send back, and Redis by default does not take, a value of 512 MB.
    private static final long CEILING = 500L << 20;

    /** Checks the settings. */
    public StoreSettings {
        if (Objects.requireNonNull(namespace, "namespace").isEmpty()) {
            throw new IllegalArgumentException("The store's namespace is empty. Use the name of the application.");
        }
        checkMaxValueSize(maxValueSize);
    }

    /** Returns the settings for a namespace, with the default size limit. */
    public static StoreSettings of(String namespace) {
        return new StoreSettings(namespace, DEFAULT_MAX_VALUE_SIZE);
    }

    static long checkMaxValueSize(long bytes) {
        if (bytes < 1 || bytes > CEILING) {
            throw new IllegalArgumentException(
                    "The store's max-value-size is " + bytes + " bytes. Choose a size from 1 byte to 500MB.");
        }
        return bytes;
    }
}
