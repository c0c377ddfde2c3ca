package dev.extrafun.once;

import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Currency;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * The stored form of {@linkplain CanonicalForm canonical} keys and fingerprints: SHA-256 over a tagged, length-prefixed encoding.
 * Any change to what is written here makes finished work run again, so it may only gain new tags.
 */
final class KeyDigest {

    private static final byte VERSION = 1;

    private final String name;
    private final MessageDigest digest;

    /** Whether records are written like other objects, by the names of their components. */
    private final boolean byName;

    private KeyDigest(String name, boolean byName) {
        this.name = name;
        this.byName = byName;
        try {
            this.digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("Every JDK has SHA-256", e);
        }
    }

    /** What the store knows a key by. */
    static String id(String name, Object key) {
        return hex(name, 'K', name, key);
    }

    /** Salted with the id, so that the store does not show which keys share an amount. */
    static String fingerprint(String name, String id, Object fingerprint) {
        return hex(name, 'F', id, fingerprint);
    }

    private static String hex(String name, char purpose, String scope, Object value) {
        KeyDigest out = new KeyDigest(name, value instanceof FieldSnapshot.ByName);
        out.digest.update(VERSION);
        out.tag(purpose).text(scope).write(value);
        return HexFormat.of().formatHex(out.digest.digest());
    }

    private KeyDigest write(Object value) {
        if (value instanceof String text) {
            return tag('s').text(text);
        } else if (value instanceof Long whole) {
            return tag('i').number(whole);
        } else if (value instanceof BigDecimal decimal) {
            return tag('d').number(decimal.scale())
                    .bytes(decimal.unscaledValue().toByteArray());
        } else if (value instanceof Double notFinite) {
            return tag('f').number(Double.doubleToLongBits(notFinite));
        } else if (value instanceof Boolean flag) {
            return tag('b').number(flag ? 1 : 0);
        } else if (value == CanonicalForm.Null.VALUE) {
            return tag('0');
        } else if (value instanceof Enum<?> constant) {
            return tag('e').text(constant.name());
        } else if (value instanceof UUID uuid) {
            return tag('u').number(uuid.getMostSignificantBits()).number(uuid.getLeastSignificantBits());
        } else if (value instanceof Currency currency) {
            return tag('c').text(currency.getCurrencyCode());
        } else if (value instanceof CanonicalForm.Bytes bytes) {
            return tag('y').bytes(bytes.content);
        }
        return composite(value);
    }

    private KeyDigest composite(Object value) {
        if (value instanceof List<?> list) {
            tag('l').number(list.size());
            list.forEach(this::write);
            return this;
        } else if (value instanceof CanonicalForm.Components record) {
            return byName
                    ? fields(asFields(record))
                    : tag('r').text(variant(record.type())).write(record.values());
        } else if (value instanceof Set<?> set) {
            return tag('t').unordered(set.stream());
        } else if (value instanceof Map<?, ?> map) {
            return tag('m').unordered(map.entrySet().stream().map(entry -> List.of(entry.getKey(), entry.getValue())));
        } else if (value instanceof FieldSnapshot.ByName fingerprint) {
            return write(fingerprint.content());
        } else if (value instanceof FieldSnapshot.Fields object) {
            return fields(object);
        } else if (value instanceof FieldSnapshot.OfKind known) {
            return tag('k').text(known.kind()).write(known.content());
        }
        return time(value);
    }

    private KeyDigest fields(FieldSnapshot.Fields object) {
        tag('o').text(isOneOfAFamily(object.type()) ? object.type().getSimpleName() : "");
        number(object.values().size());
        object.values().forEach((field, value) -> text(field).write(value));
        return this;
    }

    private static FieldSnapshot.Fields asFields(CanonicalForm.Components record) {
        SortedMap<String, Object> values = new TreeMap<>();
        for (int i = 0; i < record.values().size(); i++) {
            if (record.values().get(i) != CanonicalForm.Null.VALUE) {
                values.put(record.accessors().get(i).getName(), record.values().get(i));
            }
        }
        return new FieldSnapshot.Fields(record.type(), values);
    }

    /** Below an abstract type of the application, the class says which of several things a request is. */
    private static boolean isOneOfAFamily(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .filter(parent -> !ReadableFields.isOfJdk(parent))
                .anyMatch(parent ->
                        Modifier.isAbstract(parent.getModifiers()) || parent.isSealed() || isOneOfAFamily(parent));
    }

    private KeyDigest time(Object value) {
        if (value instanceof Instant instant) {
            return tag('I').number(instant.getEpochSecond()).number(instant.getNano());
        } else if (value instanceof Duration duration) {
            return tag('P').number(duration.toSeconds()).number(duration.toNanosPart());
        } else if (value instanceof LocalDate date) {
            return tag('D').number(date.toEpochDay());
        } else if (value instanceof LocalTime time) {
            return tag('T').number(time.toNanoOfDay());
        } else if (value instanceof YearMonth month) {
            return tag('M').number(month.getYear()).number(month.getMonthValue());
        } else if (value instanceof LocalDateTime local) {
            return tag('L').time(local.toLocalDate()).time(local.toLocalTime());
        } else if (value instanceof OffsetDateTime offset) {
            return tag('O').time(offset.toLocalDateTime())
                    .number(offset.getOffset().getTotalSeconds());
        } else if (value instanceof ZonedDateTime zoned) {
            return tag('Z').time(zoned.toOffsetDateTime()).text(zoned.getZone().getId());
        }
        throw noStableForm(value.getClass());
    }

    /** A record's name counts only in a sealed family, where it is part of the value, like an enum constant's. */
    static String variant(Class<?> record) {
        return Arrays.stream(record.getInterfaces()).anyMatch(Class::isSealed) ? record.getSimpleName() : "";
    }

    private KeyDigest unordered(Stream<?> elements) {
        List<byte[]> digests = elements.map(element ->
                        new KeyDigest(name, byName).write(element).digest.digest())
                .sorted(Arrays::compareUnsigned)
                .toList();
        number(digests.size());
        digests.forEach(digest::update);
        return this;
    }

    private KeyDigest tag(char tag) {
        digest.update((byte) tag);
        return this;
    }

    private KeyDigest number(long number) {
        digest.update(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
        return this;
    }

    /** UTF-16 units as they are: a charset would turn every lone surrogate into the same character. */
    private KeyDigest text(String text) {
        ByteBuffer units = ByteBuffer.allocate(Math.multiplyExact(text.length(), Character.BYTES));
        units.asCharBuffer().put(text);
        return bytes(units.array());
    }

    private KeyDigest bytes(byte[] bytes) {
        number(bytes.length).digest.update(bytes);
        return this;
    }

    private IllegalArgumentException noStableForm(Class<?> type) {
        String remedy = type.isRecord()
                ? "Open its package to the module dev.extrafun"
                : "Use text, numbers, booleans, enums, UUIDs, java.time values, or lists, sets, maps and records of them";
        return new IllegalArgumentException("The key of " + OperationNames.quote(name) + " holds a " + type.getName()
                + ", which has no stable form to store. " + remedy);
    }
}
