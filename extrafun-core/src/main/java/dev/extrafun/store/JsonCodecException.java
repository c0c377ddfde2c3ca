package dev.extrafun.store;

import org.jspecify.annotations.Nullable;

/** A value or type has no JSON form within the limits, or stored JSON does not fit its type. */
public final class JsonCodecException extends RuntimeException {

    /** Creates an exception whose message names the type and the cause. */
    public JsonCodecException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
