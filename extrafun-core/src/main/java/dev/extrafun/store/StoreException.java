package dev.extrafun.store;

import org.jspecify.annotations.Nullable;

/**
 * A store is down, is not set up, or refused an operation. A write that ends this way may still have taken effect, as
 * when the connection broke before the answer came.
 */
public class StoreException extends RuntimeException {

    private final String problem;
    private final String remedy;

    /** Creates an exception whose message is the problem followed by the remedy, each in whole sentences. */
    public StoreException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem + " " + remedy, cause);
        this.problem = problem;
        this.remedy = remedy;
    }

    /** Returns what went wrong. */
    public String problem() {
        return problem;
    }

    /** Returns what to do about it. */
    public String remedy() {
        return remedy;
    }
}
