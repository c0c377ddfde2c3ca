package dev.extrafun.copy;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Copies an array, a mutable collection or a mutable map one level deep, and leaves all else alone. */
final class Containers {

    private static final int SHARE = 0;
    private static final int COPY_ARRAY = 1;
    private static final int COPY_COLLECTION = 2;

    /** No interface marks a collection as read-only, and trying a change would touch the template; the name must do. */
    private static final Pattern READ_ONLY = Pattern.compile(
            "(Immutable|Unmodifiable)[^.]*$|^java\\.util\\.Collections\\$(Empty|Singleton|Copies)|^kotlin\\.collections\\.Empty");

    private static final Set<String> LIST_MUTATORS = Set.of("add", "set", "remove", "clear", "listIterator");

    // Both caches hold the JDK's own types: a class of ours, stored with ArrayList, would keep our class loader alive.
    private static final ClassValue<Integer> TREATMENT = new ClassValue<>() {
        @Override
        protected Integer computeValue(Class<?> type) {
            if (type.isArray()) {
                return COPY_ARRAY;
            }
            return isCollection(type) && !isNamedReadOnly(type) && !isListWithoutMutators(type)
                    ? COPY_COLLECTION
                    : SHARE;
        }
    };
    private static final ClassValue<Optional<Executable>> OWN_COPIER = new ClassValue<>() {
        @Override
        protected Optional<Executable> computeValue(Class<?> type) {
            return publicClone(type).or(() -> copyConstructor(type));
        }
    };

    private Containers() {}

    /** False if a field of this type never holds anything to copy. */
    static boolean mayHold(Class<?> declared) {
        return declared.isArray() || isCollection(declared) || !Modifier.isFinal(declared.getModifiers());
    }

    static @Nullable Object copy(@Nullable Object value, Class<?> declared) {
        if (value == null) {
            return null;
        }
        if (value.getClass() == ArrayList.class) {
            return ((ArrayList<?>) value).clone();
        }
        return switch (TREATMENT.get(value.getClass())) {
            case COPY_ARRAY -> copyArray(value);
            case COPY_COLLECTION -> copyCollection(value, declared);
            default -> value;
        };
    }

    private static Object copyArray(Object array) {
        int length = Array.getLength(array);
        Object copy = Array.newInstance(array.getClass().getComponentType(), length);
        System.arraycopy(array, 0, copy, 0, length);
        return copy;
    }

    private static Object copyCollection(Object source, Class<?> declared) {
        Executable own = OWN_COPIER.get(source.getClass()).orElse(null);
        try {
            if (own != null) {
                return own instanceof Method clone
                        ? orShared(clone.invoke(source), source, declared)
                        : ((Constructor<?>) own).newInstance(source);
            }
        } catch (ReflectiveOperationException e) {
            throw Reflection.unchecked(e);
        }
        // Reading a foreign collection may load it from a database, so it is read only if a copy could fit the field.
        return isCollection(declared) || Rebuilt.knows(source)
                ? orShared(Rebuilt.copyOf(source), source, declared)
                : source;
    }

    /** Behind Object or a type variable, the owner may count on the source's class, unless nobody can name that. */
    private static Object orShared(Object copy, Object source, Class<?> declared) {
        boolean mayChangeClass = isCollection(declared) || isJdkInternal(source.getClass());
        return source.getClass().isInstance(copy) || (mayChangeClass && declared.isInstance(copy)) ? copy : source;
    }

    private static boolean isCollection(Class<?> type) {
        return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    }

    private static boolean isJdkInternal(Class<?> type) {
        return type.getClassLoader() == null && !Modifier.isPublic(type.getModifiers());
    }

    private static boolean isNamedReadOnly(Class<?> type) {
        return READ_ONLY.matcher(type.getName()).find()
                || (type.getSuperclass() != null && isNamedReadOnly(type.getSuperclass()));
    }

    /** Such a list often computes its elements, and may have billions. */
    private static boolean isListWithoutMutators(Class<?> type) {
        return AbstractList.class.isAssignableFrom(type)
                && Arrays.stream(type.getMethods())
                        .filter(method -> LIST_MUTATORS.contains(method.getName()))
                        .allMatch(method -> method.getDeclaringClass().isAssignableFrom(AbstractList.class));
    }

    private static Optional<Executable> publicClone(Class<?> type) {
        try {
            return Optional.<Executable>of(type.getMethod("clone"))
                    .filter(clone -> Cloneable.class.isAssignableFrom(type) && clone.trySetAccessible());
        } catch (NoSuchMethodException e) {
            return Optional.empty();
        }
    }

    /** One that takes the class itself. One that takes any collection might wrap it instead of copying it. */
    private static Optional<Executable> copyConstructor(Class<?> type) {
        try {
            return Optional.<Executable>of(type.getConstructor(type)).filter(Executable::trySetAccessible);
        } catch (NoSuchMethodException e) {
            return Optional.empty();
        }
    }
}
