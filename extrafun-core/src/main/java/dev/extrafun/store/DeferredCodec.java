package dev.extrafun.store;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Keeps Jackson from being loaded in an application that stores nothing. */
final class DeferredCodec implements JsonCodec {

    private final long maxValueSize;
    private volatile @Nullable JsonCodec delegate;

    DeferredCodec(long maxValueSize) {
        this.maxValueSize = maxValueSize;
    }

    @Override
    public byte[] encode(@Nullable Object value, Type type) {
        return delegate().encode(value, type);
    }

    @Override
    public @Nullable Object decode(byte[] json, Type type) {
        return delegate().decode(json, type);
    }

    @Override
    public @Nullable Object decodeExactly(byte[] json, Type type) {
        return delegate().decodeExactly(json, type);
    }

    @Override
    public void requireRebuildable(Type type) {
        delegate().requireRebuildable(type);
    }

    // Threads that race here build codecs that are alike, so any of them may stay.
    private JsonCodec delegate() {
        JsonCodec codec = delegate;
        if (codec == null) {
            codec = new JacksonCodec(detect(), maxValueSize);
            delegate = codec;
        }
        return codec;
    }

    private static Jackson detect() {
        if (Jackson.isPresent("tools.jackson.databind.json.JsonMapper")) {
            return new Jackson3();
        }
        if (Jackson.isPresent("com.fasterxml.jackson.databind.json.JsonMapper")) {
            return new Jackson2();
        }
        throw new JsonCodecException(
                "Storing values needs Jackson, which is not on the classpath. Add tools.jackson.core:jackson-databind"
                        + " or com.fasterxml.jackson.core:jackson-databind, or supply a JsonCodec of your own.",
                null);
    }
}
