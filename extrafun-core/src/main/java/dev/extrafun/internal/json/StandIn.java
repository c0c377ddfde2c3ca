package dev.extrafun.internal.json;

import java.util.List;
import java.util.function.Function;

/**
 * Stores a class that JSON cannot rebuild as another that it can.
 *
 * @param type the class that users declare
 * @param storedAs the class that is stored, with the same type parameters
 */
public record StandIn<T, S>(Class<T> type, Class<S> storedAs, Function<T, S> toStored, Function<S, T> fromStored) {

    /** Stand-ins for the classes of a library that core does not know. They are found by {@link java.util.ServiceLoader}. */
    public interface Provider {

        /** Returns the stand-ins whose classes are present. Each serves exactly its class, and no subclass. */
        List<StandIn<?, ?>> standIns();
    }

    Object store(Object value) {
        return toStored.apply(type.cast(value));
    }

    Object rebuild(Object stored) {
        return fromStored.apply(storedAs.cast(stored));
    }
}
