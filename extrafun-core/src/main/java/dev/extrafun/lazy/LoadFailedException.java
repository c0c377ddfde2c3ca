package dev.extrafun.lazy;

/** A loader threw a checked exception, which is the cause. Unchecked ones reach the caller as they are. */
public final class LoadFailedException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    LoadFailedException(String id, Throwable cause) {
        super("Could not load '" + id + "': " + cause, cause);
    }
}
