package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * An immutable table that dispatches on a {@link Symbol}: to a value or, where the values are functions, to code.
 *
 * <pre>{@code
 * Ident<IntBinaryOperator> operators = Ident.of(Map.of("sum", Integer::sum, "max", Math::max));
 * operators.get(Symbol.of("sum")).applyAsInt(1, 2);
 * }</pre>
 *
 * @param <V> what a symbol stands for
 */
public final class Ident<V> {

    private final Map<Symbol, V> cases;

    private Ident(Map<Symbol, V> sortedCases) {
        this.cases = Collections.unmodifiableMap(new LinkedHashMap<>(sortedCases));
    }

    /** A table with a case for each entry, whose key is the symbol's text. The map is copied. */
    public static <V> Ident<V> of(Map<String, V> cases) {
        Map<Symbol, V> sorted = new TreeMap<>();
        requireNonNull(cases, "cases")
                .forEach((text, value) -> sorted.put(
                        Symbol.of(requireNonNull(text, "cases has a null key")),
                        requireNonNull(value, () -> "cases has null for '" + text + "'")));
        return new Ident<>(sorted);
    }

    /**
     * A new table with one more case.
     *
     * @throws IllegalArgumentException if the symbol has a case already
     */
    public Ident<V> with(Symbol symbol, V value) {
        Map<Symbol, V> sorted = new TreeMap<>(cases);
        if (sorted.put(requireNonNull(symbol, "symbol"), requireNonNull(value, "value")) != null) {
            throw new IllegalArgumentException("symbol '" + symbol + "' has a case already; each may have only one");
        }
        return new Ident<>(sorted);
    }

    /** As {@link #with(Symbol, Object)}, by the symbol's text. */
    public Ident<V> with(String text, V value) {
        return with(Symbol.of(text), value);
    }

    /**
     * What {@code symbol} stands for.
     *
     * @throws NoSuchElementException if it has no case; the message lists the symbols that have one
     */
    public V get(Symbol symbol) {
        return find(symbol)
                .orElseThrow(() ->
                        new NoSuchElementException("Unknown symbol '" + symbol + "'; the known ones are " + symbols()));
    }

    /** As {@link #get(Symbol)}, by the symbol's text. */
    public V get(String text) {
        return get(Symbol.of(text));
    }

    /** What {@code symbol} stands for, or empty if it has no case. */
    public Optional<V> find(Symbol symbol) {
        return Optional.ofNullable(cases.get(requireNonNull(symbol, "symbol")));
    }

    /** The symbols that have a case, sorted and unmodifiable. */
    public Set<Symbol> symbols() {
        return cases.keySet();
    }

    @Override
    public String toString() {
        return "Ident" + symbols();
    }
}
