package dev.extrafun.spring.task;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Objects;
import javax.sql.DataSource;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Wraps each {@code DataSource} so that a stopped task cancels its running statement. The wrapper is a subclass where it
 * can be, so that injecting the pool by its own type still works.
 */
final class StatementCancellation implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (!(bean instanceof DataSource)) {
            return bean;
        }
        ProxyFactory proxy = new ProxyFactory(bean);
        proxy.setProxyTargetClass(canSubclass(bean.getClass()));
        proxy.addAdvice((MethodInterceptor) call -> {
            Object result = call.proceed();
            return result instanceof Connection connection
                            && call.getMethod().getName().equals("getConnection")
                    ? wrap(Connection.class, connection, null)
                    : result;
        });
        return proxy.getProxy();
    }

    /** A final method would run on the proxy's own empty fields. */
    private static boolean canSubclass(Class<?> type) {
        Class<?> own = ClassUtils.getUserClass(type);
        return !Modifier.isFinal(own.getModifiers())
                && Arrays.stream(own.getMethods())
                        .noneMatch(method -> Modifier.isFinal(method.getModifiers())
                                && !Modifier.isStatic(method.getModifiers())
                                && method.getDeclaringClass() != Object.class);
    }

    private static Object wrap(Class<?> type, Object target, @Nullable Object connection) {
        return Proxy.newProxyInstance(
                StatementCancellation.class.getClassLoader(), new Class<?>[] {type}, new Wrapper(target, connection));
    }

    /** Stands for a connection, or for a statement of {@code connection}. */
    private record Wrapper(Object target, @Nullable Object connection) implements InvocationHandler {

        @Override
        @SuppressWarnings("NullAway") // it does not read the lambda's type argument
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Exception {
            String name = method.getName();
            if (name.equals("equals")) {
                return proxy == Objects.requireNonNull(arguments)[0];
            }
            if (target instanceof Statement statement) {
                if (name.startsWith("execute")) {
                    return RunningStatement.execute(statement, () -> forward(method, arguments));
                }
                return name.equals("getConnection") ? connection : forward(method, arguments);
            }
            Object result = forward(method, arguments);
            return result != null && Statement.class.isAssignableFrom(method.getReturnType())
                    ? wrap(method.getReturnType(), result, proxy)
                    : result;
        }

        private @Nullable Object forward(Method method, @Nullable Object @Nullable [] arguments) throws Exception {
            try {
                return method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                ReflectionUtils.rethrowException(e.getTargetException());
                throw e;
            }
        }
    }
}
