package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.spring.internal.Subclasses;
import java.lang.reflect.Field;
import java.sql.Connection;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.AopConfigException;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.InfrastructureProxy;
import org.springframework.core.NativeDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Stands in for a {@code DataSource}, and wraps the connections that it hands out. */
final class DataSourceProxy implements MethodInterceptor {

    private static final String HIKARI = "com.zaxxer.hikari.HikariDataSource";

    private final DataSource target;
    private final CancelMode mode;

    /** Boot's metrics read this private field of HikariCP's, so a subclass needs a copy. Null once it has one. */
    private volatile @Nullable Field poolToCopy;

    private DataSourceProxy(DataSource target, CancelMode mode) {
        this.target = target;
        this.mode = mode;
    }

    /** A proxy that can be injected and cast as the target's own class; null if that class allows none. */
    static @Nullable Object asSubclass(DataSource target, CancelMode mode) {
        if (NativeDetector.inNativeImage() || !Subclasses.canProxy(ClassUtils.getUserClass(target))) {
            return null;
        }
        DataSourceProxy advice = new DataSourceProxy(target, mode);
        Object proxy;
        try {
            proxy = advice.newProxy(true);
        } catch (AopConfigException classOutOfReach) {
            return null;
        }
        advice.poolToCopy = hikariPoolField(target.getClass());
        advice.copyPoolTo(proxy);
        return proxy;
    }

    static Object byInterfaces(DataSource target, CancelMode mode) {
        return new DataSourceProxy(target, mode).newProxy(false);
    }

    private Object newProxy(boolean subclass) {
        ProxyFactory factory = new ProxyFactory(target);
        factory.setProxyTargetClass(subclass);
        factory.addInterface(WrappedDataSource.class);
        factory.addAdvice(this);
        return factory.getProxy();
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (call.getMethod().getDeclaringClass() == WrappedDataSource.class
                && !(target instanceof InfrastructureProxy)) {
            return target;
        }
        // A pool knows only its own connections, when it is asked to evict one, for instance.
        @Nullable Object[] arguments = call.getArguments();
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = JdbcWrapper.unwrap(arguments[i]);
        }
        Object result = call.proceed();
        if (result instanceof Connection connection
                && call.getMethod().getName().equals("getConnection")) {
            copyPoolTo(((ProxyMethodInvocation) call).getProxy());
            return ConnectionWrapper.wrap(connection, mode);
        }
        return result;
    }

    /** The pool starts with its first connection. */
    private void copyPoolTo(Object proxy) {
        Field field = poolToCopy;
        Object pool = field == null ? null : ReflectionUtils.getField(field, target);
        if (field != null && pool != null) {
            ReflectionUtils.setField(field, proxy, pool);
            poolToCopy = null;
        }
    }

    private static @Nullable Field hikariPoolField(Class<?> type) {
        Field field = ReflectionUtils.findField(type, "pool");
        return field != null && field.getDeclaringClass().getName().equals(HIKARI) && field.trySetAccessible()
                ? field
                : null;
    }
}
