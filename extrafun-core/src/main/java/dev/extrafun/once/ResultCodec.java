package dev.extrafun.once;

import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.JsonCodecException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** The stored form of one operation's results: their JSON, or nothing for a result that could not be stored. */
record ResultCodec<T extends @Nullable Object>(String name, Type type, JsonCodec json) {

    static byte[] unrecordable() {
        return new byte[0];
    }

    byte[] encode(T result) {
        try {
            return json.encode(result, type);
        } catch (RuntimeException e) {
            // Jackson's own exception is left out, since its path names the keys of maps.
            Throwable jackson = e instanceof JsonCodecException ? e.getCause() : null;
            throw new JsonCodecException(
                    OperationNames.quote(name) + " has run, but its result cannot be stored. " + e.getMessage(),
                    jackson == null ? e : jackson.getCause());
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The type is T's, and the result is null only if T allows that.
    T decode(byte[] stored) {
        if (stored.length == 0) {
            throw unreadable("it was too large or had no JSON form.");
        }
        try {
            return (T) json.decode(stored, type);
        } catch (JsonCodecException e) {
            // The messages of the causes quote the result, so only the kind of failure is passed on.
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw unreadable("it does not fit the type " + type.getTypeName() + " ("
                    + cause.getClass().getSimpleName() + ").");
        }
    }

    private JsonCodecException unreadable(String reason) {
        return new JsonCodecException(
                OperationNames.quote(name) + " has already run for this key, but its result cannot be replayed: "
                        + reason + " It runs again only if you forget the key.",
                null);
    }
}
