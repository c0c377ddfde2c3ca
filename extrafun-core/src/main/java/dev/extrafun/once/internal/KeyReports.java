package dev.extrafun.once.internal;

import dev.extrafun.internal.Mistakes;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Words the reports about the keys of one place, and gives each kind once. No report shows a key. */
public final class KeyReports {

    private enum Kind {
        WITHOUT_EQUALS,
        NEVER_DURABLE,
        INCOMPLETE,
        SHARED_DIGEST,
        INCOMPARABLE_FINGERPRINT
    }

    /** A key whose mistakes go to {@code reports}, which can name an annotated method, instead of to its operation's. */
    public record AttributedKey(@Nullable Object key, KeyReports reports) {}

    private final String place;
    private final Mistakes mistakes;
    private final Set<Kind> warnedOf = ConcurrentHashMap.newKeySet();

    /** {@code place} begins each report, and names an operation or an annotated method. */
    public KeyReports(String place, Mistakes mistakes) {
        this.place = place;
        this.mistakes = mistakes;
    }

    /** Whether {@code key} is one of the common keys that cannot be a mistake. */
    public static boolean isPlainlyRight(@Nullable Object key) {
        return key instanceof String text ? !text.isBlank() : key instanceof Long || key instanceof Integer;
    }

    /** What to pass to an operation in place of {@code key}, so that its mistakes are reported here. */
    public @Nullable Object attribute(@Nullable Object key) {
        return isPlainlyRight(key) ? key : new AttributedKey(key, this);
    }

    /** A key in memory holds an object that compares by identity. */
    public void withoutEquals(Class<?> type) {
        report(
                Kind.WITHOUT_EQUALS,
                "its key holds a %s, which lacks equals or hashCode, so the work runs again for each new instance",
                "Use its id as the key, make it a record, or give it equals and hashCode.",
                type);
    }

    /** A durable key is declared with a type that every call is refused for. */
    void neverDurable(Class<?> type) {
        report(
                Kind.NEVER_DURABLE,
                "its key is declared to hold a %s, which has no stable form to store, so such calls will fail",
                "Make the key of text, numbers, enums, UUIDs or java.time values, or of lists and records of them."
                        + " A whole request belongs in the fingerprint.",
                type);
    }

    /** A key is blank, or one of its parts is blank or null. */
    public void incomplete() {
        report(
                Kind.INCOMPLETE,
                "a key was blank, or had a null or blank part, so different requests can get each other's result",
                "Reject such a request before the call. If the part is meant to be absent, put a word such as 'none'"
                        + " in its place, or declare that component of a record as an Optional.");
    }

    /** Records of two classes make the same durable key. */
    public void sharedDigest(Class<?> one, Class<?> other) {
        report(
                Kind.SHARED_DIGEST,
                "its keys hold a %s and a %s, which are stored alike, so one can replay the result of the other",
                "Give each kind of work its own name, or add a part beside the record, as in {'refund', #command}."
                        + " Work whose name or key changes can run once more.",
                one,
                other);
    }

    /** A fingerprint in memory can be compared neither by its fields nor by {@code equals}. */
    public void incomparableFingerprint(Class<?> type) {
        report(
                Kind.INCOMPARABLE_FINGERPRINT,
                "its fingerprint holds a %s, which has no equals, and whose fields cannot be read, form a cycle or"
                        + " lie too deep, so an identical repeat is a mismatch",
                "List the values that matter as the fingerprint, or give that class equals and hashCode.",
                type);
    }

    private void report(Kind kind, String problem, String remedy, Class<?>... types) {
        if (warnedOf.contains(kind)) {
            return;
        }
        Object[] names = Arrays.stream(types).map(Class::getName).sorted().toArray();
        mistakes.report(place + ": " + problem.formatted(names) + ".", remedy);
        // Not reached in strict mode, where every such call has to fail.
        warnedOf.add(kind);
    }
}
