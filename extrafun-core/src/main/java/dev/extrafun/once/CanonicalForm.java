package dev.extrafun.once;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys and fingerprints into canonical values: equal exactly when the originals count as the same, and untouched
 * by later changes to the originals. A type that is not known here stands for itself.
 */
sealed class CanonicalForm permits FieldSnapshot {

    /** The key of a call that has none. */
    static final Object NONE = List.of();

    private static final CanonicalForm OF_KEYS = new CanonicalForm();
    private static final int MAX_DEPTH = 64;
    private static final int LONG_DIGITS = 19;

    /** Empty for a record that the module system keeps closed. */
    private static final ClassValue<Optional<List<Method>>> ACCESSORS = new ClassValue<>() {
        @Override
        protected Optional<List<Method>> computeValue(Class<?> type) {
            List<Method> accessors = Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getAccessor)
                    .toList();
            return Optional.of(accessors).filter(all -> all.stream().allMatch(Method::trySetAccessible));
        }
    };

    /** Stands for null, so that a canonical value never is. */
    enum Null {
        VALUE
    }

    /** A record, taken apart so that its components compare as they would on their own. */
    record Components(Class<?> type, List<Object> values) {

        /** The accessors of the components, in the order of their values. */
        List<Method> accessors() {
            return ACCESSORS.get(type).orElseThrow();
        }
    }

    static Object key(String name, @Nullable Object key) {
        Object canonical = of(key);
        if (canonical == Null.VALUE) {
            throw new IllegalArgumentException("The key of " + OperationNames.quote(name)
                    + " is null. Reject such a request first, or give it a key of its own");
        }
        return canonical;
    }

    static Object of(@Nullable Object value) {
        try {
            return OF_KEYS.canonical(value, 0);
        } catch (UnreadableValueException e) {
            throw e.refusal("A key or fingerprint", "Use an id instead");
        }
    }

    /** The form of a value that is no number, text, container or record. */
    Object unknown(Object value, int depth) {
        return value;
    }

    final Object canonical(@Nullable Object value, int depth) {
        if (value instanceof String || value instanceof Long) {
            return value;
        }
        if (value == null) {
            return Null.VALUE;
        }
        return value instanceof Number number ? number(number, depth + 1) : other(value, depth + 1);
    }

    private Object number(Number number, int depth) {
        if (number instanceof Integer || number instanceof Short || number instanceof Byte) {
            return number.longValue();
        }
        if (number instanceof BigInteger whole) {
            return decimal(new BigDecimal(whole));
        }
        if (number instanceof Double || number instanceof Float) {
            double value = number.doubleValue();
            // The exact value: the shortest decimal of a double differs between JDKs.
            return Double.isFinite(value) ? decimal(new BigDecimal(value)) : Double.valueOf(value);
        }
        return number instanceof BigDecimal decimal ? decimal(decimal) : other(number, depth);
    }

    private static Object decimal(BigDecimal value) {
        BigDecimal stripped = value.stripTrailingZeros();
        // Counting digits first keeps 1E+999999999 from being written out.
        if (stripped.scale() <= 0 && (long) stripped.precision() - stripped.scale() <= LONG_DIGITS) {
            BigInteger whole = stripped.toBigInteger();
            if (whole.bitLength() < Long.SIZE) {
                return whole.longValue();
            }
        }
        return stripped;
    }

    private Object other(Object value, int depth) {
        if (depth > MAX_DEPTH) {
            throw new UnreadableValueException("is nested more than " + MAX_DEPTH + " levels deep, or contains itself");
        }
        if (value instanceof CharSequence || value instanceof Character) {
            return value.toString();
        }
        if (value instanceof List<?> list) {
            return list.isEmpty() ? NONE : addAll(list, new ArrayList<>(list.size()), depth);
        }
        if (value instanceof Record) {
            return components(value, depth);
        }
        if (value instanceof Set<?> set) {
            return set(set, depth);
        }
        if (value instanceof Map<?, ?> map) {
            return entries(map, depth);
        }
        if (value instanceof Optional<?> optional) {
            return canonical(optional.orElse(null), depth);
        }
        if (value instanceof byte[] bytes) {
            return new Bytes(bytes.clone());
        }
        return value.getClass().isArray() ? elements(value, depth) : unknown(value, depth);
    }

    Set<Object> set(Set<?> set, int depth) {
        return addAll(set, new HashSet<>(), depth);
    }

    private <C extends Collection<Object>> C addAll(Collection<?> values, C into, int depth) {
        for (Object value : values) {
            into.add(canonical(value, depth));
        }
        return into;
    }

    private Object elements(Object array, int depth) {
        int length = Array.getLength(array);
        List<Object> elements = new ArrayList<>(length);
        for (int i = 0; i < length; i++) {
            elements.add(canonical(Array.get(array, i), depth));
        }
        return length == 0 ? NONE : elements;
    }

    private Object entries(Map<?, ?> map, int depth) {
        Map<Object, Object> entries = new HashMap<>();
        map.forEach((key, value) -> {
            if (entries.put(canonical(key, depth), canonical(value, depth)) != null) {
                throw new IllegalArgumentException("A map in a key or fingerprint has two keys of the same value,"
                        + " such as 1 and 1L. Give its keys one type");
            }
        });
        return entries;
    }

    private Object components(Object record, int depth) {
        List<Method> accessors = ACCESSORS.get(record.getClass()).orElse(null);
        if (accessors == null) {
            return unknown(record, depth);
        }
        List<Object> values = new ArrayList<>(accessors.size());
        for (Method accessor : accessors) {
            try {
                values.add(canonical(accessor.invoke(record), depth));
            } catch (UnreadableValueException e) {
                throw e.inField(accessor.getName());
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException("Cannot read " + accessor + " for a key or fingerprint", e);
            }
        }
        return new Components(record.getClass(), values);
    }

    /** A byte array that compares by content. */
    static final class Bytes {

        final byte[] content;

        private Bytes(byte[] content) {
            this.content = content;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Bytes bytes && Arrays.equals(content, bytes.content);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(content);
        }
    }
}
