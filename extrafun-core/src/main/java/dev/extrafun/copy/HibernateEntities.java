package dev.extrafun.copy;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a copy of an entity apart from the Hibernate session that manages its template. Hibernate is known here by names
 * alone, since it is no dependency.
 */
final class HibernateEntities {

    private static final String PROXY = "org.hibernate.proxy.HibernateProxy";

    /** Begins the names of the interfaces that mark an enhanced entity, embeddable or mapped superclass. */
    private static final String ENHANCED = "org.hibernate.engine.spi.Managed";

    /** Begins the name of each member that Hibernate's bytecode enhancement adds. */
    private static final String ADDED = "$$_hibernate_";

    private HibernateEntities() {}

    /** Whether the class is a proxy, whose own fields are empty and whose methods all go to the managed entity. */
    static boolean isProxy(Class<?> type) {
        return proxyInterfaceOf(type) != null;
    }

    /** The entity behind a proxy, loaded now if need be. Any other object is returned as it is. */
    static Object unproxy(Object template) {
        Class<?> proxy = proxyInterfaceOf(template.getClass());
        if (proxy == null) {
            return template;
        }
        try {
            Method initializer = proxy.getMethod("getHibernateLazyInitializer");
            return initializer.getReturnType().getMethod("getImplementation").invoke(initializer.invoke(template));
        } catch (ReflectiveOperationException e) {
            throw Reflection.unchecked(e);
        }
    }

    /** Whether the field ties an enhanced entity to its session. */
    static boolean isSessionLink(Field field) {
        return field.getName().startsWith(ADDED);
    }

    /** The method through which an enhanced entity reads this field, loading it if it is lazy; or null. */
    static @Nullable Method loadingReaderOf(Field field) {
        Class<?> owner = field.getDeclaringClass();
        if (Arrays.stream(owner.getInterfaces())
                .noneMatch(implemented -> implemented.getName().startsWith(ENHANCED))) {
            return null;
        }
        try {
            Method reader = owner.getDeclaredMethod(ADDED + "read_" + field.getName());
            return reader.trySetAccessible() ? reader : null;
        } catch (NoSuchMethodException notPersistent) {
            return null;
        }
    }

    private static @Nullable Class<?> proxyInterfaceOf(Class<?> type) {
        return Arrays.stream(type.getInterfaces())
                .filter(implemented -> implemented.getName().equals(PROXY))
                .findAny()
                .orElse(null);
    }
}
