package dev.extrafun.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.util.Currency;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The keys of maps as the names of JSON properties. Format 2 writes the JSON of any key that has no plain text. Format 1
 * has only {@code toString} and a constructor that takes a string, which do not fit together for {@code record Sku(String
 * code)}: the text is {@code Sku[code=A1]}. An instance takes that wrapping off for one such class.
 */
final class KeyText {

    private static final Set<Class<?>> PLAIN = Set.of(
            Object.class,
            String.class,
            Character.class,
            Boolean.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            BigInteger.class,
            BigDecimal.class,
            UUID.class,
            URI.class,
            Currency.class);

    private final Class<?> type;
    private final Pattern wrapped;

    /** Turns a property's name into a key, as Jackson would. */
    interface Parser {
        Object parse(String text) throws IOException;
    }

    private KeyText(Class<?> type, String field) {
        this.type = type;
        // Records use square brackets. Lombok and Kotlin use round ones, and Lombok names the enclosing classes.
        this.wrapped = Pattern.compile(
                "(?:[\\w$]{1,200}\\.){0,8}" + Pattern.quote(type.getSimpleName()) + "[\\[(]" + Pattern.quote(field)
                        + "=(.*)[])]",
                Pattern.DOTALL);
    }

    static boolean isPlain(Class<?> type) {
        return PLAIN.contains(type)
                || Enum.class.isAssignableFrom(type)
                || TextForm.ALL.stream().anyMatch(form -> form.type().isAssignableFrom(type));
    }

    static String writeJson(Object key, Type type, Jackson jackson) {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        try {
            jackson.write(key, type, json);
        } catch (IOException e) {
            throw new UncheckedIOException(jackson.reason(e), e);
        }
        return json.toString(UTF_8);
    }

    /** Reads exactly, since two keys that differ only in a field which is skipped would become one. */
    static Object readJson(String text, Type type, Jackson jackson) {
        try {
            return Objects.requireNonNull(jackson.read(text.getBytes(UTF_8), type, true), "A key is null");
        } catch (IOException e) {
            throw new UncheckedIOException(jackson.reason(e), e);
        }
    }

    /** Returns null unless the class holds one string and nothing else. */
    static @Nullable KeyText ofWrapper(Class<?> type) {
        List<Field> fields = Classes.storableFields(type).toList();
        return !type.isEnum() && fields.size() == 1 && fields.get(0).getType() == String.class
                ? new KeyText(type, fields.get(0).getName())
                : null;
    }

    /** Whether a string, as the content of such a key, could be taken for the wrapping. */
    static boolean looksWrapped(String text) {
        return (text.endsWith("]") || text.endsWith(")")) && text.indexOf('=') >= 0;
    }

    String write(Object key) {
        return unwrap(key.toString());
    }

    /**
     * Reads a key, which gained one more wrapping each time that it was stored as {@code toString} gave it. Where taking off
     * all of them would merge two entries, the keys come back as their writer held them.
     *
     * @param map tells the map from the others in the value
     */
    Object read(String text, Supplier<String> map, Parser parser) {
        String asHeld = unwrap(text);
        String bare = asHeld;
        while (wrapped.matcher(bare).matches()) {
            bare = unwrap(bare);
        }
        boolean collides = !bare.equals(text) && Reading.current().collides(map.get(), text, bare);
        if (collides) {
            Reading.current().note(Finding.nestedKeys(type));
        }
        try {
            return parser.parse(collides ? asHeld : bare);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    private String unwrap(String text) {
        Matcher matcher = wrapped.matcher(text);
        return matcher.matches() ? matcher.group(1) : text;
    }
}
