package dev.extrafun.once;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the fields that make up the value of an object in a fingerprint. */
final class ReadableFields {

    /** Types whose fields say how to fetch a value, not what it is. */
    private static final Set<String> HANDLES = Set.of(
            "org.hibernate.proxy.HibernateProxy",
            "org.hibernate.collection.spi.PersistentCollection",
            "org.springframework.aop.SpringProxy",
            "org.springframework.core.io.InputStreamSource",
            "jakarta.servlet.ServletRequest",
            "jakarta.servlet.http.Part");

    /** Kotlin's {@code by lazy} keeps a value that is derived from the other fields. */
    private static final String KOTLIN_LAZY = "kotlin.Lazy";

    private static final ClassValue<Boolean> IS_HANDLE = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            Class<?> superclass = type.getSuperclass();
            return HANDLES.contains(type.getName())
                    || (superclass != null && get(superclass))
                    || Arrays.stream(type.getInterfaces()).anyMatch(this::get);
        }
    };

    private static final ClassValue<Optional<Map<String, Field>>> FIELDS = new ClassValue<>() {
        @Override
        protected Optional<Map<String, Field>> computeValue(Class<?> type) {
            boolean hasNoValue = isOfJdk(type) || isHandle(type) || type.isHidden() || type.isAnonymousClass();
            return Optional.ofNullable(hasNoValue ? null : find(type));
        }
    };

    private ReadableFields() {}

    /** The fields by name, or null if they cannot be read or would not tell two values apart. */
    static @Nullable Map<String, Field> of(Class<?> type) {
        return FIELDS.get(type).orElse(null);
    }

    static boolean isHandle(Class<?> type) {
        return IS_HANDLE.get(type);
    }

    /** The JDK's fields are never read, even where they are open: they change from one release to the next. */
    static boolean isOfJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    private static @Nullable Map<String, Field> find(Class<?> type) {
        Map<String, Field> fields = new LinkedHashMap<>();
        boolean hasTransient = false;
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers())
                        || field.isSynthetic()
                        || field.getType().getName().equals(KOTLIN_LAZY)) {
                    continue;
                }
                if (isOfJdk(owner) || !field.trySetAccessible()) {
                    return null;
                }
                if (Modifier.isTransient(field.getModifiers())) {
                    hasTransient = true;
                } else {
                    fields.put(unusedName(field, fields), field);
                }
            }
        }
        // A class that serializes itself keeps its whole value in transient fields.
        return fields.isEmpty() && hasTransient ? null : fields;
    }

    /** A field that a subclass shadows still counts. */
    private static String unusedName(Field field, Map<String, Field> taken) {
        String name = field.getName();
        while (taken.containsKey(name)) {
            name = "super." + name;
        }
        return name;
    }
}
