package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Questions about the user's classes that several rules ask. */
final class Classes {

    private static final ClassValue<Boolean> HAS_EQUALS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Arrays.stream(type.getMethods())
                    .anyMatch(method -> method.getName().equals("equals")
                            && Arrays.equals(method.getParameterTypes(), new Class<?>[] {Object.class})
                            && method.getDeclaringClass() != Object.class);
        }
    };

    private Classes() {}

    /** The class and its superclasses, from the class upwards. */
    static Stream<Class<?>> lineage(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
    }

    static boolean isFromJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    static boolean isKotlin(Class<?> type) {
        return annotationNamed(type, "kotlin.Metadata") != null;
    }

    static boolean overridesEquals(Class<?> type) {
        return HAS_EQUALS.get(type);
    }

    /** The instance fields that the class itself declares in its source, in that order. */
    static Stream<Field> ownFields(Class<?> type) {
        return Arrays.stream(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
    }

    /** The instance fields of a class and its superclasses, but for the JDK's, which are closed. */
    static Stream<Field> fields(Class<?> type) {
        return lineage(type).filter(each -> !isFromJdk(each)).flatMap(Classes::ownFields);
    }

    /** The fields that are neither transient nor marked as ignored. */
    static Stream<Field> storableFields(Class<?> type) {
        return fields(type)
                .filter(field ->
                        !Modifier.isTransient(field.getModifiers()) && !field.isAnnotationPresent(JsonIgnore.class));
    }

    /** The storable fields of superclasses that a field of the same name hides, by the name they are stored under. */
    static Map<String, Field> shadowedFields(Class<?> type) {
        Map<String, Field> visible = new HashMap<>();
        fields(type).forEach(field -> visible.putIfAbsent(field.getName(), field));
        Map<String, Field> shadowed = new LinkedHashMap<>();
        storableFields(type)
                .filter(field -> !field.equals(visible.get(field.getName())))
                .forEach(field ->
                        shadowed.put(field.getDeclaringClass().getSimpleName() + "." + field.getName(), field));
        return shadowed;
    }

    /** Returns the value of a field, or null if it is closed to reflection. */
    static @Nullable Object valueOf(Field field, @Nullable Object owner) {
        try {
            return field.trySetAccessible() ? field.get(owner) : null;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was opened, and yet cannot be read", e);
        }
    }

    /** Finds an annotation of a library that may be absent. */
    static @Nullable Annotation annotationNamed(AnnotatedElement element, String name) {
        return Arrays.stream(element.getAnnotations())
                .filter(annotation -> annotation.annotationType().getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    /** Returns an attribute of such an annotation. */
    static Object attribute(Annotation annotation, String name) {
        try {
            return Objects.requireNonNull(
                    annotation.annotationType().getMethod(name).invoke(annotation));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(annotation.annotationType() + " has no attribute " + name, e);
        }
    }
}
