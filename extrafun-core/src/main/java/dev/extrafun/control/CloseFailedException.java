package dev.extrafun.control;

/**
 * The work of {@link Resources} succeeded, but a resource threw a checked exception on closing, which is the {@linkplain
 * #getCause() cause}. What was written to it may not have been saved.
 */
public final class CloseFailedException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    CloseFailedException(AutoCloseable resource, Throwable cause) {
        super("Could not close a " + resource.getClass().getName() + ": " + cause, cause);
    }
}
