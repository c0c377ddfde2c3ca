package dev.extrafun.store;

import dev.extrafun.internal.json.JacksonVersion;
import dev.extrafun.internal.json.ValueCodec;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns states and durable results into UTF-8 JSON and back. The type always comes from the caller's code: no class
 * name is read from data. Implementations are thread-safe.
 */
public interface JsonCodec {

    /**
     * Returns a codec on Jackson 3, or else Jackson 2, which it sets up at first use. Both write the same bytes, and
     * neither sees the application's own mappers or modules.
     *
     * <p>An object is stored as its record components, or its fields that are neither static nor transient. Jackson's
     * annotations apply, unless they would bring the value back changed. Then its fields are written as they are, and
     * if only this codec can read that, {@code format2:} stands before the JSON. JSON may nest 500 levels deep.
     *
     * @param maxValueSize the most bytes that {@link #encode} produces; it stops as soon as it passes them
     */
    static JsonCodec create(long maxValueSize) {
        return create(maxValueSize, JacksonModules.of());
    }

    /** Does what {@link #create(long)} does, on the Jackson that the modules are made for, and adds them to it. */
    static JsonCodec create(long maxValueSize, JacksonModules modules) {
        StoreSettings.checkMaxValueSize(maxValueSize);
        List<Object> list = modules.list();
        return new DeferredCodec(() -> new ValueCodec(JacksonVersion.detect(list), maxValueSize, list));
    }

    /**
     * Writes a value of the given declared type.
     *
     * @throws JsonCodecException if it is too large, nested too deeply, or has no JSON form
     */
    byte[] encode(@Nullable Object value, Type type);

    /**
     * Reads a value. Properties that the type lacks are skipped; those that the JSON lacks keep their defaults.
     *
     * @throws JsonCodecException if the JSON is malformed or does not fit the type
     */
    @Nullable
    Object decode(byte[] json, Type type);

    /** Does what {@link #decode} does, but refuses a property that the type lacks, since its value would be lost. */
    @Nullable
    Object decodeExactly(byte[] json, Type type);

    /**
     * Checks that values of a type, and of all the types in it, can be rebuilt from JSON. Those that cannot include
     * {@code Object}, raw collections, {@code Class}, abstract types without named subtypes, and classes without a
     * usable constructor. {@code void} passes.
     *
     * @throws JsonCodecException naming the offending part and the remedy
     */
    void requireRebuildable(Type type);
}
