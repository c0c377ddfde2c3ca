package dev.extrafun.spring.internal.jdbc;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Stands in for a connection, statement or result set. The proxy has all the public interfaces of its target, so a cast to
 * the driver's own still works.
 *
 * @param <T> the target's JDBC interface
 */
abstract class JdbcWrapper<T> implements InvocationHandler {

    /** Finding a proxy class by its interfaces costs more than all else that a statement's wrapper does. */
    private static final ClassValue<Constructor<?>> PROXY_CONSTRUCTORS = new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
            try {
                return proxyConstructor(type, JdbcWrapper::isReachable);
            } catch (IllegalArgumentException interfacesClash) {
                return proxyConstructor(
                        type, candidate -> candidate.getPackageName().equals("java.sql"));
            }
        }
    };

    final T target;

    JdbcWrapper(T target) {
        this.target = target;
    }

    /** Handles every method but {@code equals}. */
    abstract @Nullable Object handle(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Exception;

    /** The target if {@code candidate} is one of these proxies, and otherwise {@code candidate} itself. */
    static @Nullable Object unwrap(@Nullable Object candidate) {
        return candidate instanceof Proxy
                        && Proxy.isProxyClass(candidate.getClass())
                        && Proxy.getInvocationHandler(candidate) instanceof JdbcWrapper<?> wrapper
                ? wrapper.target
                : candidate;
    }

    final Object newProxy() {
        try {
            return PROXY_CONSTRUCTORS.get(target.getClass()).newInstance(this);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot wrap " + target.getClass(), e);
        }
    }

    @Override
    public final @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Exception {
        if (method.getDeclaringClass() == Object.class && method.getName().equals("equals")) {
            return target.equals(unwrap(Objects.requireNonNull(arguments)[0]));
        }
        return handle(proxy, method, arguments);
    }

    final @Nullable Object forward(Method method, @Nullable Object @Nullable [] arguments) throws Exception {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            ReflectionUtils.rethrowException(e.getTargetException());
            throw e;
        }
    }

    private static boolean isReachable(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !type.isSealed()
                && type.getModule().isExported(type.getPackageName());
    }

    @SuppressWarnings("deprecation") // the warning is about interfaces that are not exported, and those are left out
    private static Constructor<?> proxyConstructor(Class<?> type, Predicate<Class<?>> wanted) {
        Class<?>[] interfaces =
                withSuperinterfaces(type).filter(wanted).distinct().toArray(Class<?>[]::new);
        try {
            return Proxy.getProxyClass(type.getClassLoader(), interfaces).getConstructor(InvocationHandler.class);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Stream<Class<?>> withSuperinterfaces(Class<?> type) {
        Class<?>[] direct = type.isInterface() ? type.getInterfaces() : ClassUtils.getAllInterfacesForClass(type);
        return Arrays.stream(direct).flatMap(each -> Stream.concat(Stream.of(each), withSuperinterfaces(each)));
    }
}
