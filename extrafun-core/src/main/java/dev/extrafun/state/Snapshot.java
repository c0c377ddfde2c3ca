package dev.extrafun.state;

/** A stored state of an older version, as {@link Restorable#migrate} sees it. */
public interface Snapshot {

    /** Returns the {@linkplain Persisted#version version} under which the state was stored. */
    int version();

    /**
     * Reads the state as any type that fits its JSON, such as the old record or {@code Map.class}. Properties that the
     * type lacks are skipped. Each call builds a new object.
     *
     * @throws dev.extrafun.store.JsonCodecException if the JSON does not fit
     */
    <T> T as(Class<T> type);

    /** Reads the old state as a generic type: {@code as(new TypeRef<Map<String, Long>>() {})}. */
    <T> T as(TypeRef<T> type);
}
