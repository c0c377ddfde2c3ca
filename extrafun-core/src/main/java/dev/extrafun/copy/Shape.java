package dev.extrafun.copy;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.lang.invoke.VarHandle;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What reflection knows of one type, found once: its slots, their names, and how to make an instance. */
final class Shape {

    /*
     * A shape refers to its type's class loader and to ours, so it must be held by the one that dies first. A type that
     * outlives us, such as one from a server's shared library, has its shape here; any other holds its own.
     */
    private static final Map<Class<?>, Shape> OF_LASTING_TYPES = new ConcurrentHashMap<>();
    private static final ClassValue<Shape> OF_OTHER_TYPES = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            return new Shape(type);
        }
    };

    private final Class<?> type;
    private final List<Slot> slots;
    private final Map<String, Slot> byName = new HashMap<>();
    private final Map<String, Slot> byAccessor = new HashMap<>();
    private volatile @Nullable Constructor<?> constructor;
    private volatile @Nullable RecordHandles handles;

    private Shape(Class<?> type) {
        this.type = type;
        this.slots = Reflection.slotsOf(type);
        // A subclass's fields come last, and so hide inherited ones.
        slots.stream().filter(slot -> !slot.isSynthetic()).forEach(slot -> byName.put(slot.name(), slot));
        if (type.isRecord()) {
            constructor = Reflection.canonicalConstructor(type, slots);
        } else {
            byName.forEach((name, slot) -> {
                String capitalized = Character.toUpperCase(name.charAt(0)) + name.substring(1);
                byAccessor.put("get" + capitalized, slot);
                byAccessor.put("is" + capitalized, slot);
            });
        }
        byAccessor.putAll(byName);
    }

    static Shape of(Class<?> type) {
        return outlivesUs(type) ? OF_LASTING_TYPES.computeIfAbsent(type, Shape::new) : OF_OTHER_TYPES.get(type);
    }

    private static boolean outlivesUs(Class<?> type) {
        ClassLoader loader = Shape.class.getClassLoader();
        while (loader != null && loader != type.getClassLoader()) {
            loader = loader.getParent();
        }
        return loader == type.getClassLoader();
    }

    Class<?> type() {
        return type;
    }

    List<Slot> slots() {
        return slots;
    }

    Slot slot(String field) {
        return slotIn(this, field);
    }

    Slot slot(XCopy.Accessor<?, ?> field) {
        return slotIn(this, field);
    }

    /** The field that this type knows by the name, or else the one that its subclass {@code actual} does. */
    Slot slotIn(Shape actual, String field) {
        Slot slot = byName.get(requireNonNull(field, "field"));
        slot = slot != null ? slot : actual.byName.get(field);
        if (slot == null) {
            throw actual.refusal("has no field '" + field + "'");
        }
        return slot;
    }

    Slot slotIn(Shape actual, XCopy.Accessor<?, ?> field) {
        String method = AccessorNames.of(requireNonNull(field, "field"));
        Slot slot = byAccessor.get(method);
        slot = slot != null ? slot : actual.byAccessor.get(method);
        if (slot == null) {
            throw actual.refusal("has no field named like the method " + method + "(), so give the field by its name");
        }
        return slot;
    }

    void checkTemplate(Object template) {
        if (!type.isInstance(requireNonNull(template, "template"))) {
            throw new IllegalArgumentException("template must be a " + type.getName() + ", not a "
                    + template.getClass().getName());
        }
    }

    /** The value as the slot holds it, widened if need be. */
    @Nullable
    Object check(Slot slot, @Nullable Object value) {
        boolean fits =
                value == null ? !slot.type().isPrimitive() : slot.boxedType().isInstance(value);
        return fits ? value : widen(slot, value);
    }

    private Object widen(Slot slot, @Nullable Object value) {
        if (value == null) {
            throw refusal("cannot hold null in '" + slot.name() + "'");
        }
        try {
            // Storing into an array of the field's type applies Java's own rules for unboxing and widening.
            Object cell = Array.newInstance(slot.type(), 1);
            Array.set(cell, 0, value);
            return Array.get(cell, 0);
        } catch (IllegalArgumentException mismatch) {
            throw refusal("cannot hold a " + value.getClass().getTypeName() + " in '" + slot.name() + "'");
        }
    }

    private IllegalArgumentException refusal(String problem) {
        return new IllegalArgumentException(slots.stream()
                .filter(slot -> slot.equals(byName.get(slot.name())))
                .map(slot -> slot.type().getSimpleName() + " " + slot.name())
                .collect(joining(", ", type.getName() + " " + problem + "; its fields are (", ")")));
    }

    Object create(@Nullable Object[] values) {
        try {
            if (type.isRecord()) {
                return constructor().newInstance(values);
            }
            Object copy = constructor().newInstance();
            for (Slot slot : slots) {
                ((Field) slot.reader()).set(copy, values[slot.index()]);
            }
            // No constructor ran, so this fence keeps other threads from seeing the final fields unset.
            VarHandle.storeStoreFence();
            return copy;
        } catch (ReflectiveOperationException e) {
            throw Reflection.unchecked(e);
        }
    }

    /** For an ordinary class, found on first use: an abstract one, or one with its own construction, needs none. */
    Constructor<?> constructor() {
        Constructor<?> known = constructor;
        if (known == null) {
            known = Reflection.blankConstructor(type);
            constructor = known;
        }
        return known;
    }

    RecordHandles handles() {
        RecordHandles known = handles;
        if (known == null) {
            known = new RecordHandles(this);
            handles = known;
        }
        return known;
    }
}
