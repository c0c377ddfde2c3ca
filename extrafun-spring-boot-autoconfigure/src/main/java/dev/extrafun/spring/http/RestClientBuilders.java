package dev.extrafun.spring.http;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestClient;

/** Makes the clients of a {@code RestClient.Builder} stoppable. */
final class RestClientBuilders {

    private RestClientBuilders() {}

    /** The builder that this returns wraps its factory last of all, whichever one it has been given by then. */
    static RestClient.Builder wrap(RestClient.Builder builder) {
        if (factoryGetter(builder) == null) {
            return builder;
        }
        return (RestClient.Builder) Proxy.newProxyInstance(
                RestClient.class.getClassLoader(), new Class<?>[] {RestClient.Builder.class}, new Forwarder(builder));
    }

    /** Wraps the factory that {@code builder} has now. */
    static RestClient.Builder wrapFactoryOf(RestClient.Builder builder) {
        Method getter = factoryGetter(builder);
        if (getter == null) {
            return builder;
        }
        Object factory = Objects.requireNonNull(ReflectionUtils.invokeMethod(getter, builder));
        return builder.requestFactory(RequestFactories.wrap((ClientHttpRequestFactory) factory));
    }

    /** The method of Spring's builder that gives the chosen factory, or else the default. A mock has none. */
    private static @Nullable Method factoryGetter(RestClient.Builder builder) {
        Method getter = ReflectionUtils.findMethod(builder.getClass(), "initRequestFactory");
        return getter != null && getter.trySetAccessible() ? getter : null;
    }

    private record Forwarder(RestClient.Builder target) implements InvocationHandler {

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            String name = method.getName();
            if (name.equals("build")) {
                return wrapFactoryOf(target.clone()).build();
            }
            if (name.equals("clone")) {
                return wrap(target.clone());
            }
            if (name.equals("equals")) {
                // Boot's test support finds a builder's mock server by the builder that its customizer saw.
                Object other = Objects.requireNonNull(arguments)[0];
                return other == proxy || target.equals(other);
            }
            Object result = AopUtils.invokeJoinpointUsingReflection(
                    target, method, arguments == null ? new Object[0] : arguments);
            return target.equals(result) ? proxy : result;
        }
    }
}
