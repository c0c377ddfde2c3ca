package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** A value or type has no JSON form, or JSON does not fit its type. Users meet it as a {@code JsonCodecException}. */
public final class JsonFailure extends RuntimeException {

    private final boolean tooLarge;

    JsonFailure(String message, @Nullable Throwable cause) {
        this(message, cause, false);
    }

    private JsonFailure(String message, @Nullable Throwable cause, boolean tooLarge) {
        super(message, cause);
        this.tooLarge = tooLarge;
    }

    static JsonFailure tooLarge(Type type, long limit) {
        return new JsonFailure(
                "The JSON of a " + type.getTypeName() + " is larger than the limit of " + limit
                        + " bytes. Store less, or raise extrafun.store.max-value-size.",
                null,
                true);
    }

    boolean isTooLarge() {
        return tooLarge;
    }
}
