package dev.extrafun.text;

import static java.util.stream.Collectors.joining;

import dev.extrafun.collect.Sequences;
import dev.extrafun.value.Symbol;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Readable forms of values, for people who debug. Nothing is printed, and the forms are not meant to be parsed. */
public final class Display {

    private static final int MAX_DEPTH = 100;

    private final StringBuilder out = new StringBuilder();
    private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());

    private Display() {}

    /**
     * A readable form of {@code value}.
     *
     * <p>Text is quoted, with invisible characters escaped. Arrays, collections, maps and optionals show their content;
     * one that contains itself, or lies more than 100 levels deep, appears as {@code ...}. A lone character is described
     * as by {@link #showCodePoint}, a symbol follows a colon, and a sealed class names its cases. All else appears as its
     * {@code toString}, so what that hides stays hidden, and streams and iterators are not consumed.
     */
    public static String show(@Nullable Object value) {
        if (value instanceof Character character) {
            return showCodePoint(character);
        }
        Display display = new Display();
        display.append(value);
        return display.out.toString();
    }

    /**
     * One line for each part of {@code value}: the code points of a text, the cases of a sealed class, or else the
     * elements that {@link Sequences#indexed(Object)} finds. Lines are joined by {@code \n}.
     */
    public static String showEach(@Nullable Object value) {
        if (value instanceof CharSequence text) {
            return text.codePoints().mapToObj(Display::showCodePoint).collect(joining("\n"));
        }
        List<?> parts = value instanceof Class<?> type && type.isSealed()
                ? Arrays.asList(type.getPermittedSubclasses())
                : Sequences.indexed(value);
        return parts.stream().map(Display::show).collect(joining("\n"));
    }

    /**
     * A character with its code point and Unicode category, such as {@code '×' U+00D7 (Sm: math symbol)}.
     *
     * @throws IllegalArgumentException if {@code codePoint} is outside Unicode's range
     */
    public static String showCodePoint(int codePoint) {
        if (!Character.isValidCodePoint(codePoint)) {
            throw new IllegalArgumentException("codePoint must be from 0 to 0x10FFFF, not " + codePoint);
        }
        Display display = new Display();
        display.appendQuoted(Character.toString(codePoint), '\'');
        return String.format(
                Locale.ROOT,
                "%s U+%04X (%s)",
                display.out,
                codePoint,
                Category.of(codePoint).describe());
    }

    private void append(@Nullable Object value) {
        if (value instanceof CharSequence text) {
            appendQuoted(text, '"');
        } else if (value instanceof Character character) {
            appendQuoted(character.toString(), '\'');
        } else if (value instanceof Symbol symbol) {
            appendSymbol(symbol);
        } else if (value instanceof Class<?> type) {
            appendType(type);
        } else if (value == null || !isContainer(value)) {
            out.append(value);
        } else if (enclosing.size() < MAX_DEPTH && enclosing.add(value)) {
            appendContent(value);
            enclosing.remove(value);
        } else {
            out.append("...");
        }
    }

    private static boolean isContainer(Object value) {
        return value instanceof Collection
                || value instanceof Map
                || value instanceof Map.Entry
                || value instanceof Optional
                || value.getClass().isArray();
    }

    private void appendContent(Object container) {
        if (container instanceof Map.Entry<?, ?> entry) {
            append(entry.getKey());
            out.append('=');
            append(entry.getValue());
        } else if (container instanceof Optional<?> optional) {
            appendAll("Optional[", optional.stream().toList(), "]");
        } else if (container instanceof Map<?, ?> map) {
            appendAll("{", map.entrySet(), "}");
        } else {
            appendAll("[", Sequences.iterable(container), "]");
        }
    }

    private void appendAll(String open, Iterable<?> elements, String close) {
        out.append(open);
        String separator = "";
        for (Object element : elements) {
            out.append(separator);
            append(element);
            separator = ", ";
        }
        out.append(close);
    }

    private void appendSymbol(Symbol symbol) {
        out.append(':');
        if (!symbol.text().isEmpty()
                && symbol.text().codePoints().allMatch(c -> c == '_' || Character.isLetterOrDigit(c))) {
            out.append(symbol.text());
        } else {
            appendQuoted(symbol.text(), '"');
        }
    }

    private void appendType(Class<?> type) {
        out.append(nameOf(type));
        if (type.isSealed() && !type.isEnum()) {
            out.append(Arrays.stream(type.getPermittedSubclasses())
                    .map(Display::nameOf)
                    .collect(joining(" | ", " = ", "")));
        }
    }

    private static String nameOf(Class<?> type) {
        return type.isAnonymousClass() ? type.getName() : type.getSimpleName();
    }

    private void appendQuoted(CharSequence text, char quote) {
        out.append(quote);
        text.codePoints().forEach(c -> {
            int named = "\n\r\t\b\f".indexOf(c);
            if (named >= 0) {
                out.append('\\').append("nrtbf".charAt(named));
            } else if (c == quote || c == '\\') {
                out.append('\\').append((char) c);
            } else if (c == ' ' || Category.of(c).isVisible()) {
                out.appendCodePoint(c);
            } else {
                for (char unit : Character.toChars(c)) {
                    out.append(String.format(Locale.ROOT, "\\u%04X", (int) unit));
                }
            }
        });
        out.append(quote);
    }
}
