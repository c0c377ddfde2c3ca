package dev.extrafun.store;

import dev.extrafun.internal.json.CheckingCodec;
import dev.extrafun.internal.json.Decoded;
import dev.extrafun.internal.json.Encoded;
import dev.extrafun.internal.json.Finding;
import dev.extrafun.internal.json.JsonFailure;
import dev.extrafun.internal.json.ValueCodec;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The public face of a {@link ValueCodec}. It keeps Jackson from being loaded in an application that stores nothing. */
final class DeferredCodec implements JsonCodec, CheckingCodec {

    private final Supplier<ValueCodec> factory;
    private volatile @Nullable ValueCodec delegate;

    DeferredCodec(Supplier<ValueCodec> factory) {
        this.factory = factory;
    }

    @Override
    public byte[] encode(@Nullable Object value, Type type) {
        return encodeChecked(value, type).bytes();
    }

    @Override
    public @Nullable Object decode(byte[] json, Type type) {
        return call(codec -> codec.decode(json, type, false)).value();
    }

    @Override
    public @Nullable Object decodeExactly(byte[] json, Type type) {
        return call(codec -> codec.decode(json, type, true)).value();
    }

    @Override
    public void requireRebuildable(Type type) {
        var unused = checkType(type);
    }

    @Override
    public List<Finding> checkType(Type type) {
        return call(codec -> codec.checkType(type));
    }

    @Override
    public Encoded encodeChecked(@Nullable Object value, Type type) {
        return call(codec -> codec.encodeChecked(value, type));
    }

    @Override
    public byte[] encodeUnchecked(Object value, Type type) {
        return call(codec -> codec.encodeUnchecked(value, type));
    }

    @Override
    public Decoded decodeChecked(byte[] stored, Type type) {
        return call(codec -> codec.decodeChecked(stored, type));
    }

    private <R> R call(Function<ValueCodec, R> action) {
        try {
            // Threads that race here build codecs that are alike, so any of them may stay.
            ValueCodec codec = delegate;
            if (codec == null) {
                codec = factory.get();
                delegate = codec;
            }
            return action.apply(codec);
        } catch (JsonFailure failure) {
            throw new JsonCodecException(String.valueOf(failure.getMessage()), failure.getCause());
        }
    }
}
