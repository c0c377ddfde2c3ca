package dev.extrafun.once;

/**
 * The key was already used with another fingerprint: the caller reused it for a different request. This call ran
 * nothing. An HTTP service would answer 422.
 */
public final class OnceMismatchException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final String name;

    /** Creates the exception for the operation called {@code name}. Public so that tests can simulate it. */
    public OnceMismatchException(String name) {
        super(OperationNames.quote(name) + " was already called with this key and another fingerprint."
                + " Repeat the original request, or use a new key");
        this.name = name;
    }

    /** The name of the operation. */
    public String name() {
        return name;
    }
}
