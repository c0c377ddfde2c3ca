package dev.extrafun.copy;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Gives the value that a copy gets in one field which the caller has not changed. */
@FunctionalInterface
interface FieldCopier {

    @Nullable
    Object valueFor(Object template) throws ReflectiveOperationException;

    /** Reads through {@code accessor}, and copies an array, collection or map that may be held as {@code type}. */
    static FieldCopier through(Method accessor, Class<?> type) {
        return template -> Containers.copy(accessor.invoke(template), type);
    }

    /** Chooses how to copy a field of an ordinary class. Fields that tools have generated need care. */
    static FieldCopier of(Field field, Class<?> type) {
        if (LombokCaches.isHashCode(field) || HibernateEntities.isSessionLink(field)) {
            Object zeroOrNull = Array.get(Array.newInstance(type, 1), 0);
            return template -> zeroOrNull;
        }
        Method lazyGetter = LombokCaches.lazyGetterOf(field);
        if (lazyGetter != null) {
            return template -> LombokCaches.newHolder(lazyGetter, field.get(template));
        }
        Method loadingReader = HibernateEntities.loadingReaderOf(field);
        if (loadingReader != null) {
            return through(loadingReader, type);
        }
        // A synthetic field, such as an inner class's outer instance, is shared even if that is a collection.
        return field.isSynthetic() ? field::get : template -> Containers.copy(field.get(template), type);
    }
}
