package dev.extrafun.internal.json;

import org.jspecify.annotations.Nullable;

/** A value or type has no JSON form, or JSON does not fit its type. Users meet it as a {@code JsonCodecException}. */
public final class JsonFailure extends RuntimeException {

    JsonFailure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
