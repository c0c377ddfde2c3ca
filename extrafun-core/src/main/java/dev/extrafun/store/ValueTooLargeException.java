package dev.extrafun.store;

import org.jspecify.annotations.Nullable;

/**
 * A store refuses a value for its size, and would refuse it again. Only this makes durable once give a result up; after
 * any other failure, such as a full disk, it keeps trying to record the result.
 */
public final class ValueTooLargeException extends StoreException {

    private static final long serialVersionUID = 1L;

    /** Creates an exception whose problem names the store's limit, and whose remedy says how to raise it. */
    public ValueTooLargeException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem, remedy, cause);
    }
}
