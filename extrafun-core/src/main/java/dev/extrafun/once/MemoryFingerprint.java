package dev.extrafun.once;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A fingerprint in memory that holds ordinary objects. Two are the same if their fields were the same when their calls
 * began. They are also the same if the objects' own {@code equals} says so, which may leave out a field on purpose, but
 * only while neither has changed since. An object that is sent again matches itself if only the body has changed it.
 */
final class MemoryFingerprint {

    private final @Nullable Object original;
    private final Object snapshot;

    /** The fields as the body left them. Null while it runs. */
    private volatile @Nullable Object afterBody;

    private MemoryFingerprint(@Nullable Object original, Object snapshot) {
        this.original = original;
        this.snapshot = snapshot;
    }

    /** @param incomparable is told of a class that can be compared neither by its fields nor by {@code equals} */
    static Object of(@Nullable Object fingerprint, Consumer<Class<?>> incomparable) {
        FieldSnapshot form = new FieldSnapshot(false);
        Object snapshot = snapshot(fingerprint, form);
        if (snapshot != null) {
            return form.couldBeAKey() ? snapshot : new MemoryFingerprint(fingerprint, snapshot);
        }
        Object byEquals = CanonicalForm.of(fingerprint);
        Class<?> withoutEquals = KeyRules.findWithoutEquals(byEquals);
        if (withoutEquals != null) {
            incomparable.accept(withoutEquals);
        }
        return byEquals;
    }

    /** Null if the fields cannot be read, be it for a cycle or because a running body is changing them. */
    private static @Nullable Object snapshot(@Nullable Object fingerprint, FieldSnapshot form) {
        try {
            return form.canonical(fingerprint, 0);
        } catch (RuntimeException unreadable) {
            return null;
        }
    }

    /** Whether a repeat matches the first call. Both are results of {@link #of}, or digests. */
    static boolean matches(Object first, Object repeat) {
        if (asTaken(first).equals(asTaken(repeat))) {
            return true;
        }
        if (first instanceof MemoryFingerprint earlier
                && repeat instanceof MemoryFingerprint again
                && earlier.isResentAs(again)) {
            return true;
        }
        Object firstByEquals = byEquals(first);
        return firstByEquals != null && firstByEquals.equals(byEquals(repeat));
    }

    /** Notes what the body has made of its fingerprint, which is a result of {@link #of}, or null. */
    static void bodyEnded(@Nullable Object fingerprint) {
        if (fingerprint instanceof MemoryFingerprint taken) {
            Object left = snapshot(taken.original, new FieldSnapshot(false));
            taken.afterBody = left != null ? left : taken.snapshot;
        }
    }

    /** Whether {@code repeat} is the very same object, changed by the body alone. */
    private boolean isResentAs(MemoryFingerprint repeat) {
        Object left = afterBody;
        return original == repeat.original && (left == null || left.equals(repeat.snapshot));
    }

    private static Object asTaken(Object fingerprint) {
        return fingerprint instanceof MemoryFingerprint taken ? taken.snapshot : fingerprint;
    }

    /** The form in which objects stand for themselves, or null if they have changed since their call began. */
    private static @Nullable Object byEquals(Object fingerprint) {
        if (!(fingerprint instanceof MemoryFingerprint taken)) {
            return fingerprint;
        }
        boolean unchanged = taken.snapshot.equals(snapshot(taken.original, new FieldSnapshot(false)));
        return unchanged ? CanonicalForm.of(taken.original) : null;
    }
}
