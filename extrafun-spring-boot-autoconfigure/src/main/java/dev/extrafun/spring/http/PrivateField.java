package dev.extrafun.spring.http;

import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A field of a library that offers no other way to reach the request that we have to abort. */
final class PrivateField {

    private final Field field;

    /** @throws IllegalStateException if this version of the library has no such field */
    PrivateField(Class<?> owner, String name) {
        Field found = ReflectionUtils.findField(owner, name);
        if (found == null || !found.trySetAccessible()) {
            throw new IllegalStateException("This version of " + owner.getName() + " has no field '" + name
                    + "' that extrafun can read. Use a version of Spring Boot that extrafun supports.");
        }
        this.field = found;
    }

    /** A field of one of Spring's request classes, which are not public. */
    static PrivateField ofRequest(String simpleClassName, String name) {
        String className = ClientHttpRequest.class.getPackageName() + "." + simpleClassName;
        return new PrivateField(ClassUtils.resolveClassName(className, ClientHttpRequest.class.getClassLoader()), name);
    }

    Object get(Object target) {
        return Objects.requireNonNull(getOrNull(target), field.getName());
    }

    @Nullable
    Object getOrNull(Object target) {
        return ReflectionUtils.getField(field, target);
    }

    void set(Object target, Object value) {
        ReflectionUtils.setField(field, target, value);
    }
}
