package dev.extrafun.internal.json;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The mappers of one codec, each built when it is first needed, with the limits and error messages that they share. */
final class Mappers {

    private static final List<MapperDialect> FORMAT_1_READERS =
            List.of(MapperDialect.ANNOTATED, MapperDialect.ANNOTATED_LITERALLY);

    /** From where Jackson quotes a value to the end, since the rest of its message often repeats that value. */
    private static final Pattern QUOTED_VALUE =
            Pattern.compile("(?s) (from (String|number|Number|Floating-point|Integer)\\b|value \\(|token ').*");

    private final JacksonVersion version;
    private final long maxValueSize;
    private final List<Object> modules;
    private final Map<MapperDialect, Jackson> plain = new ConcurrentHashMap<>();
    private final Map<MapperDialect, Jackson> auditing = new ConcurrentHashMap<>();

    Mappers(JacksonVersion version, long maxValueSize, List<Object> modules) {
        this.version = version;
        this.maxValueSize = maxValueSize;
        this.modules = List.copyOf(modules);
    }

    long maxValueSize() {
        return maxValueSize;
    }

    Jackson of(MapperDialect dialect) {
        return plain.computeIfAbsent(dialect, unused -> version.create(new MapperSettings(dialect, false, modules)));
    }

    byte[] write(@Nullable Object value, Type type, Encoding encoding) {
        LimitedBuffer buffer = new LimitedBuffer(maxValueSize);
        try {
            if (encoding == Encoding.FORMAT_2) {
                buffer.write(Format2Mark.addTo(new byte[0]));
            }
            of(encoding.writer).write(value, value == null ? Object.class : type, buffer);
            return buffer.bytes.toByteArray();
        } catch (IOException | RuntimeException e) {
            throw buffer.overflowed
                    ? JsonFailure.tooLarge(type, maxValueSize)
                    : failure("Cannot write a " + type.getTypeName() + " as JSON", e);
        }
    }

    /** Reads a stored value in the format that it is marked with. */
    Decoded read(byte[] stored, Type type, boolean exactly) {
        return readWithFirstThatCan(stored, type, exactly, TypeOutline.UNKNOWN, this::of);
    }

    /** Reads exactly, and notes each property that is dropped and each number that is taken for an ordinal. */
    Decoded audit(byte[] stored, Type type, TypeOutline outline) {
        return readWithFirstThatCan(
                stored,
                type,
                true,
                outline,
                dialect -> auditing.computeIfAbsent(
                        dialect, unused -> version.create(new MapperSettings(dialect, true, modules))));
    }

    /** Throws if the dialect cannot rebuild the type. */
    TypeOutline check(Type type, MapperDialect dialect) {
        RebuildCheck check = new RebuildCheck();
        try {
            of(dialect).inspect(type, check::check);
            return check.outline();
        } catch (IOException | RuntimeException e) {
            throw failure(type.getTypeName() + " cannot be rebuilt from JSON", e);
        }
    }

    /** Says where reading failed, without the failure's message, which may quote the value. */
    Finding describe(JsonFailure failure, Type type) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        return Finding.unreadable(
                Finding.rootOf(type) + of(MapperDialect.ANNOTATED).pathOf(cause), cause);
    }

    private Decoded readWithFirstThatCan(
            byte[] stored, Type type, boolean exactly, TypeOutline outline, Function<MapperDialect, Jackson> mappers) {
        byte[] json = Format2Mark.removeFrom(stored);
        Exception first = null;
        for (MapperDialect dialect : Format2Mark.isOn(stored) ? List.of(MapperDialect.FIELDS) : FORMAT_1_READERS) {
            Reading reading = new Reading(outline);
            try {
                Object value = reading.run(() -> mappers.apply(dialect).read(json, type, exactly));
                return new Decoded(value, reading.findings());
            } catch (IOException | RuntimeException e) {
                first = first == null ? e : first;
            }
        }
        throw failure("Cannot read JSON as a " + type.getTypeName(), Objects.requireNonNull(first));
    }

    private JsonFailure failure(String what, Exception cause) {
        String reason = String.valueOf(of(MapperDialect.ANNOTATED).reason(cause));
        if (reason.contains("nesting depth")) {
            // Without the cause, whose message lists all of the levels.
            return new JsonFailure(
                    what + ": it is nested more than " + Jackson.MAX_DEPTH
                            + " levels deep, or contains itself. Flatten it.",
                    null);
        }
        reason = QUOTED_VALUE.matcher(reason).replaceFirst(" from the stored value");
        return new JsonFailure(what + ": " + reason + (reason.endsWith(".") ? "" : "."), cause);
    }

    private static final class LimitedBuffer extends OutputStream {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private final long limit;
        private boolean overflowed;

        LimitedBuffer(long limit) {
            this.limit = limit;
        }

        @Override
        public void write(int b) throws IOException {
            write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] source, int offset, int length) throws IOException {
            if (length > limit - bytes.size()) {
                overflowed = true;
                throw new IOException("The value is too large");
            }
            bytes.write(source, offset, length);
        }
    }
}
