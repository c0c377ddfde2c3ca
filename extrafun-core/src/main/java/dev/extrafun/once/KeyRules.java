package dev.extrafun.once;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.CanonicalForm.Components;
import dev.extrafun.once.internal.KeyReports;
import dev.extrafun.once.internal.KeyReports.AttributedKey;
import dev.extrafun.once.internal.KeyTypes;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the key and the fingerprint of each call to one operation, before its body runs. It reports keys that would
 * repeat work or merge different requests.
 */
final class KeyRules {

    private final String name;
    private final KeyReports ownReports;

    /** Null in memory, where records of two classes are never the same key. */
    private final @Nullable RecordLookalikes lookalikes;

    private final boolean durable;

    KeyRules(String name, boolean durable, Mistakes mistakes) {
        this.name = name;
        this.durable = durable;
        this.ownReports = new KeyReports("The once operation " + OperationNames.quote(name), mistakes);
        this.lookalikes = durable ? new RecordLookalikes() : null;
    }

    /** The canonical form of a call's key. */
    Object key(@Nullable Object key) {
        if (KeyReports.isPlainlyRight(key)) {
            return CanonicalForm.key(name, key);
        }
        return key instanceof AttributedKey attributed
                ? checked(attributed.key(), attributed.reports())
                : checked(key, ownReports);
    }

    /** The form in which a call's fingerprint is compared or digested, which later changes to it do not touch. */
    Object fingerprint(@Nullable Object fingerprint) {
        if (fingerprint instanceof String || fingerprint instanceof Long || fingerprint instanceof Integer) {
            return CanonicalForm.of(fingerprint);
        }
        return durable
                ? FieldSnapshot.toDigest(name, fingerprint)
                : MemoryFingerprint.of(fingerprint, ownReports::incomparableFingerprint);
    }

    private Object checked(@Nullable Object key, KeyReports reports) {
        Object canonical = CanonicalForm.key(name, key);
        if (canonical == CanonicalForm.NONE) {
            return canonical;
        }
        if (isIncomplete(canonical)) {
            reports.incomplete();
        }
        if (lookalikes != null) {
            lookalikes.check(canonical, reports);
            return canonical;
        }
        Class<?> withoutEquals = findWithoutEquals(canonical);
        if (withoutEquals != null) {
            reports.withoutEquals(withoutEquals);
        }
        return canonical;
    }

    private static boolean isIncomplete(Object canonical) {
        if (canonical instanceof List<?> parts) {
            for (Object part : parts) {
                if (isIncomplete(part)) {
                    return true;
                }
            }
        } else if (canonical instanceof Components record) {
            List<Method> accessors = record.accessors();
            for (int i = 0; i < accessors.size(); i++) {
                boolean meantToBeAbsent = accessors.get(i).getReturnType() == Optional.class;
                if (!meantToBeAbsent && isIncomplete(record.values().get(i))) {
                    return true;
                }
            }
        }
        return canonical == CanonicalForm.Null.VALUE || (canonical instanceof String text && text.isBlank());
    }

    /** The class of an object in a canonical value that equals only itself, or null if there is none. */
    static @Nullable Class<?> findWithoutEquals(Object canonical) {
        if (canonical instanceof Components record) {
            return findWithoutEquals(record.values());
        }
        if (canonical instanceof Map<?, ?> map) {
            return findWithoutEquals(List.of(map.keySet(), List.copyOf(map.values())));
        }
        if (canonical instanceof List || canonical instanceof Set) {
            for (Object part : (Collection<?>) canonical) {
                Class<?> found = findWithoutEquals(part);
                if (found != null) {
                    return found;
                }
            }
            return null;
        }
        return KeyTypes.hasEquals(canonical.getClass()) ? null : canonical.getClass();
    }
}
