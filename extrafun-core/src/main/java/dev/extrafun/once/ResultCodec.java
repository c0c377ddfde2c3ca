package dev.extrafun.once;

import dev.extrafun.internal.MistakeException;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.internal.json.CheckingCodec;
import dev.extrafun.internal.json.Encoded;
import dev.extrafun.internal.json.Finding;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.JsonCodecException;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The stored form of one operation's results: their JSON, or nothing for a result that could not be stored. */
final class ResultCodec<T extends @Nullable Object> {

    /** Enough for the retries of recent calls. */
    private static final int MAX_REFUSED = 1_000;

    private final String name;
    private final Type type;
    private final JsonCodec json;
    private final Mistakes mistakes;
    private final Set<Finding> warnedOf = ConcurrentHashMap.newKeySet();

    /** In strict mode, the results that this process knows to come back changed. A retry fails as the first call did. */
    private final Map<Checksum, Finding> refused = new ConcurrentHashMap<>();

    private record Checksum(int length, long crc, int hash) {
        static Checksum of(byte[] bytes) {
            CRC32C crc = new CRC32C();
            crc.update(bytes);
            return new Checksum(bytes.length, crc.getValue(), Arrays.hashCode(bytes));
        }
    }

    /** Refuses a type that cannot be rebuilt, and reports what the type alone shows will not come back. */
    ResultCodec(String name, Type type, JsonCodec json, Mistakes mistakes) {
        this.name = name;
        this.type = type;
        this.json = json;
        this.mistakes = mistakes;
        if (json instanceof CheckingCodec checking) {
            checking.checkType(type).forEach(this::report);
        } else {
            json.requireRebuildable(type);
        }
    }

    static byte[] unrecordable() {
        return new byte[0];
    }

    Encoded encode(T result) {
        try {
            Encoded encoded = json instanceof CheckingCodec checking
                    ? checking.encodeChecked(result, type)
                    : new Encoded(json.encode(result, type), List.of());
            if (mistakes.isStrict() && !encoded.findings().isEmpty()) {
                refuse(encoded);
            }
            return encoded;
        } catch (RuntimeException e) {
            // Jackson's own exception is left out, since its path names the keys of maps.
            Throwable jackson = e instanceof JsonCodecException ? e.getCause() : null;
            throw new JsonCodecException(
                    OperationNames.quote(name) + " has run, but its result cannot be stored. " + e.getMessage(),
                    jackson == null ? e : jackson.getCause());
        }
    }

    /**
     * Reports where a result will come back changed. The result must have been recorded by now.
     *
     * @param fail receives the failure in strict mode
     */
    void report(Encoded result, Consumer<RuntimeException> fail) {
        try {
            result.findings().forEach(this::report);
        } catch (MistakeException failure) {
            fail.accept(failure);
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The type is T's, and the result is null only if T allows that.
    T decode(byte[] stored) {
        if (stored.length == 0) {
            throw unreadable("it was too large or had no JSON form.");
        }
        Finding known = refused.isEmpty() ? null : refused.get(Checksum.of(stored));
        if (known != null) {
            report(known);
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

    private void refuse(Encoded result) {
        if (refused.size() >= MAX_REFUSED) {
            refused.clear();
        }
        refused.put(Checksum.of(result.bytes()), result.findings().get(0));
    }

    private void report(Finding finding) {
        if (mistakes.isStrict() || warnedOf.add(finding)) {
            mistakes.report(finding.problem("the result of " + OperationNames.quote(name)), finding.remedy());
        }
    }

    private JsonCodecException unreadable(String reason) {
        return new JsonCodecException(
                OperationNames.quote(name) + " has already run for this key, but its result cannot be replayed: "
                        + reason + " It runs again only if you forget the key.",
                null);
    }
}
