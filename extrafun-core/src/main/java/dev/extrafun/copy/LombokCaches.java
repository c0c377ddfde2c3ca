package dev.extrafun.copy;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the fields in which Lombok's code keeps what it has computed from other fields. Lombok's annotations are gone
 * at run time, so the shape of that code has to do.
 */
final class LombokCaches {

    private static final String LAZY_FIELD_TYPE = AtomicReference.class.getName() + "<java.lang.Object>";

    private LombokCaches() {}

    /** Whether this is the field of {@code @EqualsAndHashCode(cacheStrategy = LAZY)}. */
    static boolean isHashCode(Field field) {
        return field.getName().equals("$hashCodeCache");
    }

    /**
     * The getter that {@code @Getter(lazy = true)} made for this field, or null if the field is not one of those. Lombok
     * turns such a field into a private final {@code AtomicReference<Object>}, with a getter for its content and no setter.
     */
    static @Nullable Method lazyGetterOf(Field field) {
        if (field.getType() != AtomicReference.class
                || !Modifier.isPrivate(field.getModifiers())
                || !Modifier.isFinal(field.getModifiers())
                || !field.getGenericType().getTypeName().equals(LAZY_FIELD_TYPE)) {
            return null;
        }
        Method getter = null;
        for (Method method : field.getDeclaringClass().getDeclaredMethods()) {
            if (method.getParameterCount() == 1 && isNamedFor(field, method, "set", "")) {
                return null;
            }
            if (method.getParameterCount() == 0
                    && method.getReturnType() != AtomicReference.class
                    && !method.isBridge()
                    && isNamedFor(field, method, "get", "is", "")) {
                getter = method;
            }
        }
        return getter;
    }

    /**
     * The copy's own holder for a lazy getter's value. It is empty, so that the copy computes its own value. A getter that
     * returns {@code Object} could also be a hand-written one for real data, so there the holder keeps its content.
     */
    static AtomicReference<Object> newHolder(Method getter, @Nullable Object templatesHolder) {
        AtomicReference<Object> holder = new AtomicReference<>();
        if (getter.getReturnType() == Object.class && templatesHolder instanceof AtomicReference<?> old) {
            Object content = old.get();
            // Lombok marks a computed null by storing the holder in itself.
            holder.set(old.equals(content) ? holder : content);
        }
        return holder;
    }

    private static boolean isNamedFor(Field field, Method method, String... prefixes) {
        return Stream.of(prefixes).anyMatch(prefix -> method.getName().equalsIgnoreCase(prefix + field.getName()));
    }
}
