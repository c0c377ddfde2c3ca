package dev.extrafun.copy;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds and opens the members that copying needs. */
final class Reflection {

    private Reflection() {}

    static List<Slot> slotsOf(Class<?> type) {
        String kind = unsupportedKind(type);
        if (kind != null) {
            throw new IllegalArgumentException(
                    "type must be a record or an ordinary class, but " + type.getTypeName() + " is " + kind);
        }
        List<Slot> slots = new ArrayList<>();
        if (type.isRecord()) {
            for (RecordComponent component : type.getRecordComponents()) {
                Method accessor = open(component.getAccessor(), type);
                Class<?> held = component.getType();
                slots.add(new Slot(
                        slots.size(), component.getName(), held, accessor, FieldCopier.through(accessor, held)));
            }
        } else {
            addFields(type, Map.of(), type, slots);
        }
        return List.copyOf(slots);
    }

    private static @Nullable String unsupportedKind(Class<?> type) {
        if (type.isInterface()) {
            return "an interface; pass the class that implements it";
        }
        if (type.isArray()) {
            return "an array; use its clone()";
        }
        if (type.isHidden()) {
            return "a lambda or another hidden class";
        }
        return type.isPrimitive() || Enum.class.isAssignableFrom(type) ? "a primitive or enum type" : null;
    }

    /** Adds inherited fields first, with the type arguments that subclasses give them. */
    private static void addFields(Class<?> owner, Map<Type, Class<?>> arguments, Class<?> type, List<Slot> slots) {
        if (owner.getSuperclass() != null) {
            Map<Type, Class<?>> passedUp = new HashMap<>();
            if (owner.getGenericSuperclass() instanceof ParameterizedType superclass) {
                Type[] given = superclass.getActualTypeArguments();
                for (int i = 0; i < given.length; i++) {
                    passedUp.put(owner.getSuperclass().getTypeParameters()[i], classOf(given[i], arguments));
                }
            }
            addFields(owner.getSuperclass(), passedUp, type, slots);
        }
        for (Field field : owner.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                // A T[] usually holds an Object[], whatever T is.
                Class<?> narrowed =
                        field.getType().isArray() ? field.getType() : classOf(field.getGenericType(), arguments);
                Class<?> held = field.getType().isAssignableFrom(narrowed) ? narrowed : field.getType();
                slots.add(
                        new Slot(slots.size(), field.getName(), held, open(field, type), FieldCopier.of(field, held)));
            }
        }
    }

    private static Class<?> classOf(Type type, Map<Type, Class<?>> arguments) {
        if (type instanceof Class<?> plain) {
            return plain;
        }
        if (type instanceof TypeVariable<?> variable) {
            return arguments.containsKey(variable)
                    ? arguments.get(variable)
                    : classOf(variable.getBounds()[0], arguments);
        }
        return type instanceof GenericArrayType ? Object[].class : (Class<?>) ((ParameterizedType) type).getRawType();
    }

    static Constructor<?> canonicalConstructor(Class<?> type, List<Slot> slots) {
        try {
            return open(
                    type.getDeclaredConstructor(slots.stream().map(Slot::type).toArray(Class<?>[]::new)), type);
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(type.getName() + " has lost its canonical constructor", e);
        }
    }

    /**
     * A constructor that runs none of the class's code, as deserialization uses. The JDK offers it for libraries, but
     * warns those that compile against it.
     */
    static Constructor<?> blankConstructor(Class<?> type) {
        try {
            Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
            return (Constructor<?>) factory.getMethod("newConstructorForSerialization", Class.class, Constructor.class)
                    .invoke(
                            factory.getMethod("getReflectionFactory").invoke(null),
                            type,
                            Object.class.getConstructor());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "Cannot make a " + type.getName() + " without its constructor; start the JVM"
                            + " with --add-modules jdk.unsupported, or make the copy in XCopy.construct",
                    e);
        }
    }

    private static <M extends AccessibleObject & Member> M open(M member, Class<?> type) {
        if (member.trySetAccessible()) {
            return member;
        }
        String module = member.getDeclaringClass().getModule().getName();
        String packageName = member.getDeclaringClass().getPackageName();
        Module ours = Reflection.class.getModule();
        String remedy = module.startsWith("java.") || module.startsWith("jdk.")
                ? "It belongs to the JDK, so copy this class by hand"
                : "Add 'opens " + packageName + (ours.isNamed() ? " to " + ours.getName() : "")
                        + ";' to its module-info.java";
        throw new IllegalArgumentException("Cannot copy " + type.getName() + ": module " + module
                + " does not open package " + packageName + ". " + remedy + ", or start the JVM with --add-opens "
                + module + "/" + packageName + "=" + (ours.isNamed() ? ours.getName() : "ALL-UNNAMED"));
    }

    /** What the user's code threw, as if it had been called directly. */
    static RuntimeException unchecked(Throwable failure) {
        Throwable thrown = failure instanceof InvocationTargetException call ? call.getTargetException() : failure;
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException runtime ? runtime : new UndeclaredThrowableException(thrown);
    }
}
