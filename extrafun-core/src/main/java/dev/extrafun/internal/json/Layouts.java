package dev.extrafun.internal.json;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The {@link Layout}s of the classes that one codec has met. Thread-safe. */
final class Layouts {

    private final Map<Class<?>, Layout> known = new ConcurrentHashMap<>();
    private final Mappers mappers;

    Layouts(Mappers mappers) {
        this.mappers = mappers;
    }

    Layout of(Object value) {
        Layout layout = known.get(value.getClass());
        if (layout == null) {
            layout = Layout.of(value.getClass(), mappers.of(MapperDialect.FIELDS));
            known.put(value.getClass(), layout);
        }
        return layout;
    }

    /** Returns a {@code JsonNode} as a {@link TaggedTree}. */
    Object treeOf(Object node) {
        return mappers.of(MapperDialect.FIELDS).nodes().store(node);
    }
}
