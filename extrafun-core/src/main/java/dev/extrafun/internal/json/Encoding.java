package dev.extrafun.internal.json;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The ways to store a value. */
enum Encoding {

    /** Format 1, as the annotations say. */
    ANNOTATED(Dialect.ANNOTATED),

    /** The fields as they are, where a reader of format 1 makes the right value of them. */
    FIELDS_AS_FORMAT_1(Dialect.FIELDS),

    /** The fields as they are, for a reader of format 2. */
    FORMAT_2(Dialect.FIELDS);

    final Dialect writer;

    Encoding(Dialect writer) {
        this.writer = writer;
    }

    /**
     * Format 1 comes first, since every release reads it. One-way output is avoided even where it has done no harm so far,
     * because a serializer that rounds or masks spares some values and not others.
     */
    static List<Encoding> byPreference(@Nullable Shape shape) {
        return shape != null && shape.oneWayOutput()
                ? List.of(FIELDS_AS_FORMAT_1, ANNOTATED, FORMAT_2)
                : List.of(ANNOTATED, FIELDS_AS_FORMAT_1, FORMAT_2);
    }

    /** Whether one value that came back equal vouches for all others of its shape. With one-way code it does not. */
    boolean generalisesTo(Shape shape) {
        return this == FORMAT_2 || !(shape.oneWayInput() || (this == ANNOTATED && shape.oneWayOutput()));
    }
}
