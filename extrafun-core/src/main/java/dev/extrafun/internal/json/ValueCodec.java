package dev.extrafun.internal.json;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** The limits and error messages that both Jacksons share. */
public final class ValueCodec {

    private final Jackson jackson;
    private final long maxValueSize;

    public ValueCodec(JacksonVersion version, long maxValueSize) {
        this.jackson = version.create();
        this.maxValueSize = maxValueSize;
    }

    public byte[] encode(@Nullable Object value, Type type) {
        LimitedBuffer buffer = new LimitedBuffer(maxValueSize);
        try {
            jackson.write(value, value == null ? Object.class : type, buffer);
            return buffer.bytes.toByteArray();
        } catch (IOException | RuntimeException e) {
            if (buffer.overflowed) {
                throw new JsonFailure(
                        "The JSON of a " + type.getTypeName() + " is larger than the limit of " + maxValueSize
                                + " bytes. Store less, or raise extrafun.store.max-value-size.",
                        null);
            }
            throw failure("Cannot write a " + type.getTypeName() + " as JSON", e);
        }
    }

    public @Nullable Object decode(byte[] json, Type type) {
        return read(json, type, false);
    }

    public @Nullable Object decodeExactly(byte[] json, Type type) {
        return read(json, type, true);
    }

    public void requireRebuildable(Type type) {
        if (isVoid(type)) {
            return;
        }
        try {
            jackson.inspect(type, new RebuildCheck()::check);
        } catch (IOException | RuntimeException e) {
            throw failure(type.getTypeName() + " cannot be rebuilt from JSON", e);
        }
    }

    private @Nullable Object read(byte[] json, Type type, boolean exactly) {
        try {
            return isVoid(type) ? null : jackson.read(json, type, exactly);
        } catch (IOException | RuntimeException e) {
            throw failure("Cannot read JSON as a " + type.getTypeName(), e);
        }
    }

    private static boolean isVoid(Type type) {
        return type.equals(void.class) || type.equals(Void.class);
    }

    private JsonFailure failure(String what, Exception cause) {
        String reason = String.valueOf(jackson.reason(cause));
        if (reason.contains("nesting depth")) {
            // Without the cause, whose message lists all of the levels.
            return new JsonFailure(
                    what + ": it is nested more than " + Jackson.MAX_DEPTH
                            + " levels deep, or contains itself. Flatten it.",
                    null);
        }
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
