package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/**
 * A name that exists once: symbols with the same text are the same object, on every thread. A symbol that nothing refers
 * to is collected, so symbols made from users' input do not pile up. Symbols sort by their text.
 */
public final class Symbol implements Comparable<Symbol> {

    private static final ConcurrentMap<String, Interned> TABLE = new ConcurrentHashMap<>();
    private static final ReferenceQueue<Symbol> COLLECTED = new ReferenceQueue<>();

    private final String text;

    private Symbol(String text) {
        this.text = text;
    }

    /** The symbol for {@code text}, which may be any string and is compared exactly. */
    public static Symbol of(String text) {
        requireNonNull(text, "text");
        for (Interned dead; (dead = (Interned) COLLECTED.poll()) != null; ) {
            TABLE.remove(dead.text, dead);
        }
        while (true) {
            Interned known = TABLE.get(text);
            Symbol existing = known == null ? null : known.get();
            if (existing != null) {
                return existing;
            }
            Symbol created = new Symbol(text);
            Interned interned = new Interned(created);
            if (known == null ? TABLE.putIfAbsent(text, interned) == null : TABLE.replace(text, known, interned)) {
                return created;
            }
        }
    }

    /** The text that this symbol was made from. */
    public String text() {
        return text;
    }

    @Override
    public int compareTo(Symbol other) {
        return text.compareTo(other.text);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    /** The text's hash code, so that it is the same in every run. */
    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The text. */
    @Override
    public String toString() {
        return text;
    }

    private static final class Interned extends WeakReference<Symbol> {

        final String text;

        Interned(Symbol symbol) {
            super(symbol, COLLECTED);
            this.text = symbol.text;
        }
    }
}
