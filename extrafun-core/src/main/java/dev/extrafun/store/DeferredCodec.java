package dev.extrafun.store;

import dev.extrafun.internal.json.JsonFailure;
import dev.extrafun.internal.json.ValueCodec;
import java.lang.reflect.Type;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The public face of a {@link ValueCodec}. It keeps Jackson from being loaded in an application that stores nothing. */
final class DeferredCodec implements JsonCodec {

    private final Supplier<ValueCodec> factory;
    private volatile @Nullable ValueCodec delegate;

    DeferredCodec(Supplier<ValueCodec> factory) {
        this.factory = factory;
    }

    @Override
    public byte[] encode(@Nullable Object value, Type type) {
        try {
            return delegate().encode(value, type);
        } catch (JsonFailure e) {
            throw translated(e);
        }
    }

    @Override
    public @Nullable Object decode(byte[] json, Type type) {
        try {
            return delegate().decode(json, type);
        } catch (JsonFailure e) {
            throw translated(e);
        }
    }

    @Override
    public @Nullable Object decodeExactly(byte[] json, Type type) {
        try {
            return delegate().decodeExactly(json, type);
        } catch (JsonFailure e) {
            throw translated(e);
        }
    }

    @Override
    public void requireRebuildable(Type type) {
        try {
            delegate().requireRebuildable(type);
        } catch (JsonFailure e) {
            throw translated(e);
        }
    }

    // Threads that race here build codecs that are alike, so any of them may stay.
    private ValueCodec delegate() {
        ValueCodec codec = delegate;
        if (codec == null) {
            codec = factory.get();
            delegate = codec;
        }
        return codec;
    }

    private static JsonCodecException translated(JsonFailure failure) {
        return new JsonCodecException(String.valueOf(failure.getMessage()), failure.getCause());
    }
}
