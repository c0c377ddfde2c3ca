package dev.extrafun.internal.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways to store a value. */
enum Encoding {

    /** Format 1, as the annotations say. */
    ANNOTATED(MapperDialect.ANNOTATED),

    /** The fields as they are, where a reader of format 1 makes the right value of them. */
    FIELDS_AS_FORMAT_1(MapperDialect.FIELDS),

    /** The fields as they are, for a reader of format 2. */
    FORMAT_2(MapperDialect.FIELDS);

    final MapperDialect writer;

    Encoding(MapperDialect writer) {
        this.writer = writer;
    }

    /**
     * Format 1 comes first, since every release reads it. One-way output is avoided even where it has done no harm so far,
     * because a serializer that rounds or masks spares some values and not others.
     */
    static List<Encoding> byPreference(@Nullable ValueShape shape) {
        return shape != null && shape.oneWayOutput()
                ? List.of(FIELDS_AS_FORMAT_1, ANNOTATED, FORMAT_2)
                : List.of(ANNOTATED, FIELDS_AS_FORMAT_1, FORMAT_2);
    }

    /** Whether one value that came back equal vouches for all others of its shape. With one-way code it does not. */
    boolean generalisesTo(ValueShape shape) {
        return this == FORMAT_2 || !(shape.oneWayInput() || (this == ANNOTATED && shape.oneWayOutput()));
    }
}
