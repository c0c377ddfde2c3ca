package dev.extrafun.copy;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies records and objects, with some fields changed. Immutable, thread-safe and meant to be kept.
 *
 * <pre>{@code
 * XCopy<Point> points = XCopy.of(Point.class);
 * Point moved = points.from(p).with(Point::x, 42).with("label", "b").copy();
 * }</pre>
 *
 * <p>A <b>record</b> is read through its accessors and made by one call of its canonical constructor, so its checks see
 * all changes together, and what they throw passes through. An <b>ordinary class</b> is copied field by field, including
 * inherited, private, final and transient ones, and none of its constructors runs. An instance of a subclass gives a copy
 * of that subclass. Where a field hides an inherited one, its name means the one that the class given to {@link #of} sees.
 *
 * <p>A field that holds an array, or a mutable collection or map, is copied one level deep, with its order and comparator.
 * All else is shared with the template, including the elements and unmodifiable collections. A collection that cannot be
 * rebuilt in its own class, such as a sublist, becomes the JDK's usual one of its kind if the field can hold that, and is
 * shared if not. A value from {@link Draft#with} or {@link #override} is used as it is.
 *
 * <p>A Hibernate proxy or enhanced entity is loaded if need be, and gives an entity that no session manages. What Lombok
 * has cached for {@code @Getter(lazy = true)} or for the hash code is not carried over. Any other cache looks like data
 * and is copied as such, so reset it with {@link #override}.
 *
 * <p>Values are unboxed and widened as in an assignment. An unknown field or a value of the wrong type is an {@link
 * IllegalArgumentException} that lists the fields. Type arguments are erased, so a field of type {@code List<String>} takes
 * any list, and a field of a generic record's type {@code T} anything within the bound.
 *
 * @param <T> what is copied
 */
public final class XCopy<T> {

    /**
     * Names a field by a reference to its accessor or getter: {@code Point::x}, {@code User::getName} or {@code
     * User::isActive}. A lambda names no field, and is refused.
     *
     * @param <T> the field's owner
     * @param <V> the field's type
     */
    @FunctionalInterface
    public interface Accessor<T, V extends @Nullable Object> extends Serializable {

        /** Reads the field. */
        V get(T owner);
    }

    private final Shape shape;
    private final Map<Integer, Function<? super T, ?>> rulesByIndex;
    private final @Nullable BiFunction<? super T, Fields<T>, ? extends T> construction;
    private final boolean plainRecord;

    private XCopy(
            Shape shape,
            Map<Integer, Function<? super T, ?>> rulesByIndex,
            @Nullable BiFunction<? super T, Fields<T>, ? extends T> construction) {
        this.shape = shape;
        this.rulesByIndex = rulesByIndex;
        this.construction = construction;
        this.plainRecord = rulesByIndex.isEmpty() && construction == null && RecordHandles.supports(shape);
    }

    /**
     * A copier for a record or class, of any visibility. A generic one needs no cast: {@code XCopy<Box<String>> boxes =
     * XCopy.of(Box.class)}. Reflection is done once per type, so asking again is cheap.
     *
     * @throws IllegalArgumentException for an interface, enum, array or primitive type; or if the module system refuses
     *     access, and then the message names the package to open
     */
    public static <T> XCopy<T> of(Class<? super T> type) {
        Class<?> copied = HibernateEntities.isProxy(requireNonNull(type, "type")) ? type.getSuperclass() : type;
        return new XCopy<>(Shape.of(requireNonNull(copied)), Map.of(), null);
    }

    /** A copy of {@code template}. */
    public T copy(T template) {
        return from(template).copy();
    }

    /** Starts a copy of {@code template} with changes. The template is read when {@link Draft#copy} is called. */
    @SuppressWarnings("unchecked") // checkTemplate has seen to it
    public Draft<T> from(T template) {
        if (requireNonNull(template, "template").getClass() == shape.type()) {
            return new Draft<>(this, shape, template);
        }
        Object original = HibernateEntities.unproxy(template);
        shape.checkTemplate(original);
        return new Draft<>(this, Shape.of(original.getClass()), (T) original);
    }

    /**
     * A new copier in which {@code rule} computes a field from the template, in place of any earlier rule for it. The rule
     * runs once per copy, and not at all for a copy that sets the field through {@link Draft#with} or a wither.
     */
    public XCopy<T> override(String field, Function<? super T, ? extends @Nullable Object> rule) {
        return override(shape.slot(field), rule);
    }

    /** As {@link #override(String, Function)}, by the field's accessor. */
    public <V extends @Nullable Object> XCopy<T> override(Accessor<T, V> field, Function<? super T, ? extends V> rule) {
        return override(shape.slot(field), rule);
    }

    private XCopy<T> override(Slot slot, Function<? super T, ?> rule) {
        Map<Integer, Function<? super T, ?>> rules = new HashMap<>(rulesByIndex);
        rules.put(slot.index(), requireNonNull(rule, "rule"));
        return new XCopy<>(shape, rules, construction);
    }

    /**
     * A new copier in which {@code construction} makes each copy, from the template and the values that its fields should
     * have. To add to the usual construction, call {@link Fields#build} and finish its result. It must not return null.
     */
    public XCopy<T> construct(BiFunction<? super T, Fields<T>, ? extends T> construction) {
        return new XCopy<>(shape, rulesByIndex, requireNonNull(construction, "construction"));
    }

    /**
     * A function that copies its first argument, with this field set to its second. It gives the same result as {@code
     * from(template).with(field, value).copy()}, and is the fastest form, above all for a record without rules.
     */
    public <V extends @Nullable Object> BiFunction<T, V, T> wither(Accessor<T, V> field) {
        return wither(shape.slot(field));
    }

    /** As {@link #wither(Accessor)}, by the field's name. */
    public <V extends @Nullable Object> BiFunction<T, V, T> wither(String field) {
        return wither(shape.slot(field));
    }

    private <V extends @Nullable Object> BiFunction<T, V, T> wither(Slot slot) {
        if (plainRecord) {
            return shape.handles().wither(slot);
        }
        return (template, value) -> from(template).with(slot, value).copy();
    }

    @Override
    public String toString() {
        return "XCopy<" + shape.type().getName() + ">";
    }

    Shape shape() {
        return shape;
    }

    /** Makes the copy. {@code values} has the changes, and {@link Slot#UNCHANGED} for the other fields. */
    T finish(Shape actual, T template, @Nullable Object[] values) {
        if (plainRecord) {
            return shape.handles().copy(template, values);
        }
        for (Slot slot : actual.slots()) {
            if (values[slot.index()] == Slot.UNCHANGED) {
                Function<? super T, ?> rule = rulesByIndex.get(slot.index());
                values[slot.index()] =
                        rule == null ? slot.copyFrom(template) : actual.check(slot, rule.apply(template));
            }
        }
        Fields<T> fields = new Fields<>(shape, actual, values);
        return construction == null
                ? fields.build()
                : requireNonNull(construction.apply(template, fields), "construction returned null");
    }
}
