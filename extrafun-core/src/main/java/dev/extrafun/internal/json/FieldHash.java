package dev.extrafun.internal.json;

import java.net.URL;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A hash that is the same for a value and its faithful copy, also for a class that has no {@code hashCode}. */
final class FieldHash {

    /** It only has to tell the elements of one container apart. */
    private static final int DEPTH = 5;

    private FieldHash() {}

    static int of(@Nullable Object value, Place place, Layouts layouts) {
        return hash(value, place.keeps(), layouts, DEPTH);
    }

    private static int hash(@Nullable Object value, Predicate<String> keeps, Layouts layouts, int depth) {
        if (value == null || depth == 0) {
            return 0;
        }
        Layout layout = layouts.of(value);
        ToIntFunction<@Nullable Object> inner = part -> hash(part, keeps, layouts, depth - 1);
        return switch (layout.kind()) {
            // The hash of a URL asks the network.
            case SCALAR, NODE, HAND_WRITTEN ->
                Classes.overridesEquals(value.getClass()) && !(value instanceof URL) ? value.hashCode() : 0;
            case HOLDER, REPLACED ->
                Layout.contentsOf(value).stream().mapToInt(inner).sum();
            case COLLECTION -> ((Collection<?>) value).stream().mapToInt(inner).sum();
            case MAP ->
                ((Map<?, ?>) value)
                        .entrySet().stream()
                                .mapToInt(entry ->
                                        31 * inner.applyAsInt(entry.getKey()) + inner.applyAsInt(entry.getValue()))
                                .sum();
            case BEAN ->
                layout.fields().stream()
                        .filter(field -> keeps.test(field.name()))
                        .mapToInt(field -> hash(field.valueIn(value), field.keeps(), layouts, depth - 1))
                        .reduce(0, (hash, next) -> 92_821 * hash + next);
            case LAZY_ENTITY -> 0;
        };
    }
}
