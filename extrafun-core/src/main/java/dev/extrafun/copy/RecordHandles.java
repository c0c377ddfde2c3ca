package dev.extrafun.copy;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.filterReturnValue;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The fast path for a record without rules: its accessors and constructor joined into one method handle, which the JIT
 * compiles as one method, without boxing. Every handle is erased first, since a shared handle remembers the last type that
 * it was adapted to, and would keep that type's class loader alive.
 */
final class RecordHandles {

    /** Well below the JVM's limit of 255 argument slots, of which a long takes two. */
    private static final int MAX_COMPONENTS = 64;

    private static final MethodHandle COPY_CONTAINER;
    private static final MethodHandle IS_UNCHANGED;

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            COPY_CONTAINER =
                    lookup.findStatic(Containers.class, "copy", methodType(Object.class, Object.class, Class.class));
            IS_UNCHANGED = lookup.findVirtual(Object.class, "equals", methodType(boolean.class, Object.class))
                    .bindTo(Slot.UNCHANGED);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("extrafun is incomplete", e);
        }
    }

    private final Shape shape;
    private final Map<Integer, MethodHandle> withersByIndex = new ConcurrentHashMap<>();
    private final MethodHandle copier;

    RecordHandles(Shape shape) {
        this.shape = shape;
        this.copier = join(Object[].class, this::changedOrCopied);
    }

    static boolean supports(Shape shape) {
        return shape.type().isRecord() && shape.slots().size() <= MAX_COMPONENTS;
    }

    @SuppressWarnings("unchecked") // it has the template's class
    <T> T copy(T template, @Nullable Object[] changes) {
        try {
            return (T) (Object) copier.invokeExact((Object) template, changes);
        } catch (Throwable thrown) {
            throw Reflection.unchecked(thrown);
        }
    }

    @SuppressWarnings("unchecked") // the result has the template's class
    <T, V extends @Nullable Object> BiFunction<T, V, T> wither(Slot changed) {
        MethodHandle wither = withersByIndex.computeIfAbsent(
                changed.index(),
                index -> join(Object.class, slot -> slot.index() == index ? given(slot) : copied(slot)));
        Shape owner = shape;
        Class<?> ownerType = shape.type();
        Class<?> valueType = changed.boxedType();
        return (template, value) -> {
            if (template == null || template.getClass() != ownerType) {
                owner.checkTemplate(template);
            }
            Object checked = value != null && value.getClass() == valueType ? value : owner.check(changed, value);
            try {
                return (T) (Object) wither.invokeExact((Object) template, checked);
            } catch (Throwable thrown) {
                throw Reflection.unchecked(thrown);
            }
        };
    }

    /** {@code (template, input) -> new R(argument(template, input), ...)}, with an argument for each slot. */
    private MethodHandle join(Class<?> input, Function<Slot, MethodHandle> argument) {
        try {
            MethodHandle joined = erased(MethodHandles.lookup().unreflectConstructor(shape.constructor()));
            joined = dropArguments(joined, shape.slots().size(), Object.class, input);
            for (int index = shape.slots().size() - 1; index >= 0; index--) {
                joined = MethodHandles.foldArguments(
                        joined, index, argument.apply(shape.slots().get(index)));
            }
            return joined;
        } catch (IllegalAccessException e) {
            throw Reflection.unchecked(e);
        }
    }

    /** {@code (template, changes) -> changes[index] == UNCHANGED ? copy(template.slot()) : changes[index]} */
    private MethodHandle changedOrCopied(Slot slot) {
        MethodHandle choice =
                MethodHandles.guardWithTest(dropArguments(IS_UNCHANGED, 0, Object.class), copied(slot), given(slot));
        return MethodHandles.filterArguments(
                choice, 1, insertArguments(MethodHandles.arrayElementGetter(Object[].class), 1, slot.index()));
    }

    /** {@code (template, value) -> value} */
    private static MethodHandle given(Slot slot) {
        MethodHandle unbox = MethodHandles.identity(Object.class)
                .asType(methodType(slot.type(), Object.class).erase());
        return dropArguments(unbox, 0, Object.class);
    }

    /** {@code (template, ignored) -> copy(template.slot())} */
    private static MethodHandle copied(Slot slot) {
        try {
            MethodHandle read = erased(MethodHandles.lookup().unreflect((Method) slot.reader()));
            if (Containers.mayHold(slot.type())) {
                read = filterReturnValue(read, insertArguments(COPY_CONTAINER, 1, slot.type()));
            }
            return dropArguments(read, 1, Object.class);
        } catch (IllegalAccessException e) {
            throw Reflection.unchecked(e);
        }
    }

    private static MethodHandle erased(MethodHandle handle) {
        return handle.asFixedArity().asType(handle.type().erase());
    }
}
