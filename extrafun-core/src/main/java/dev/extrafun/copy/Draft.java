package dev.extrafun.copy;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A template and the changes for its copy, from {@link XCopy#from}. Immutable: {@code with} returns a new draft, so one
 * draft can start several copies.
 *
 * @param <T> what is copied
 */
public final class Draft<T> {

    private record Change(
            int index, @Nullable Object value, @Nullable Change earlier) {}

    private final XCopy<T> copier;
    private final Shape shape;
    private final T template;
    private final @Nullable Change latest;

    Draft(XCopy<T> copier, Shape shape, T template) {
        this(copier, shape, template, null);
    }

    private Draft(XCopy<T> copier, Shape shape, T template, @Nullable Change latest) {
        this.copier = copier;
        this.shape = shape;
        this.template = template;
        this.latest = latest;
    }

    /**
     * A draft in which the field has {@code value}. That beats an {@linkplain XCopy#override override} and an earlier
     * {@code with}. The field may be one that only the template's own subclass has.
     *
     * @throws IllegalArgumentException if there is no such field, or it cannot hold the value
     */
    public Draft<T> with(String field, @Nullable Object value) {
        return with(copier.shape().slotIn(shape, field), value);
    }

    /** As {@link #with(String, Object)}, by the field's accessor. */
    public <V extends @Nullable Object> Draft<T> with(XCopy.Accessor<T, V> field, V value) {
        return with(copier.shape().slotIn(shape, field), value);
    }

    Draft<T> with(Slot slot, @Nullable Object value) {
        Object checked = shape.check(shape.slots().get(slot.index()), value);
        return new Draft<>(copier, shape, template, new Change(slot.index(), checked, latest));
    }

    /** A new copy of the template with the changes. */
    public T copy() {
        @Nullable Object[] values = new Object[shape.slots().size()];
        Arrays.fill(values, Slot.UNCHANGED);
        for (Change change = latest; change != null; change = change.earlier) {
            if (values[change.index] == Slot.UNCHANGED) {
                values[change.index] = change.value;
            }
        }
        return copier.finish(shape, template, values);
    }
}
