package dev.extrafun.once;

import org.jspecify.annotations.Nullable;

/**
 * Another caller holds the key, and this one stopped waiting for it. This call ran nothing, so it is safe to repeat. An
 * HTTP service would answer 409.
 */
public final class OnceInProgressException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String name;

    /** Creates the exception for the operation called {@code name}. Public so that tests can simulate it. */
    public OnceInProgressException(String name) {
        this(name, "this call stopped waiting", null);
    }

    OnceInProgressException(String name, String reason, @Nullable Throwable cause) {
        super(
                OperationNames.quote(name) + " is still running for this key, and " + reason + ". Try again later",
                cause);
        this.name = name;
    }

    /** The name of the operation. */
    public String name() {
        return name;
    }
}
