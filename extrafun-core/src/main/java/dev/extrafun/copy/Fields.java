package dev.extrafun.copy;

import org.jspecify.annotations.Nullable;

/**
 * The values for the fields of one copy, as {@link XCopy#construct} receives them: changes and rules are applied, and
 * collections are already copied.
 *
 * @param <T> what is copied
 */
public final class Fields<T> {

    private final Shape declared;
    private final Shape actual;
    private final @Nullable Object[] values;

    Fields(Shape declared, Shape actual, @Nullable Object[] values) {
        this.declared = declared;
        this.actual = actual;
        this.values = values;
    }

    /**
     * The value for a field, boxed if it is primitive.
     *
     * @throws IllegalArgumentException if there is no such field
     */
    public @Nullable Object get(String field) {
        return values[declared.slotIn(actual, field).index()];
    }

    /** The value for a field, with the type of its accessor, which must be the field's own. */
    @SuppressWarnings({"unchecked", "NullAway"}) // V is the field's type, and says whether null is possible
    public <V extends @Nullable Object> V get(XCopy.Accessor<T, V> field) {
        return (V) values[declared.slotIn(actual, field).index()];
    }

    /** A new object with these values, made in the usual way. */
    @SuppressWarnings("unchecked") // it has the template's class
    public T build() {
        return (T) actual.create(values);
    }
}
