package dev.extrafun.spring.http;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.client.RestTemplate;

/**
 * Makes the templates of Boot's {@code RestTemplateBuilder} stoppable. The builder and its customizers have other packages
 * in Boot 4 than in Boot 3.5, hence the reflection.
 */
@SuppressWarnings("removal") // Spring 7.1 deprecates RestTemplate
final class RestTemplateBuilders {

    private RestTemplateBuilders() {}

    /** An application may replace the builder's factory, or its customizers. Either step alone is enough. */
    static Object wrap(Object builder) {
        return withCustomizer(withStoppableFactories(builder));
    }

    private static Object withStoppableFactories(Object builder) {
        Object factoryBuilder = new PrivateField(builder.getClass(), "requestFactoryBuilder").getOrNull(builder);
        if (factoryBuilder == null) {
            return builder;
        }
        Method setter = methodWithOneParameter(builder, "requestFactoryBuilder");
        ProxyFactory proxy = new ProxyFactory(setter.getParameterTypes()[0], (MethodInterceptor) call -> {
            Object result = call.proceed();
            return result instanceof ClientHttpRequestFactory factory
                    ? RequestFactories.wrapKeepingClass(factory)
                    : result;
        });
        proxy.setTarget(factoryBuilder);
        return invoke(setter, builder, proxy.getProxy(builder.getClass().getClassLoader()));
    }

    private static Object withCustomizer(Object builder) {
        // The getter would give the factory inside the template's interceptors.
        PrivateField factory = new PrivateField(RestTemplate.class, "requestFactory");
        Method adder = methodWithOneParameter(builder, "additionalCustomizers");
        Class<?> customizerType = adder.getParameterTypes()[0].getComponentType();
        ProxyFactory proxy = new ProxyFactory(customizerType, (MethodInterceptor) call -> {
            if (call.getArguments().length == 1 && call.getArguments()[0] instanceof RestTemplate template) {
                template.setRequestFactory(
                        RequestFactories.wrapKeepingClass((ClientHttpRequestFactory) factory.get(template)));
            }
            return null;
        });
        Object customizers = Array.newInstance(customizerType, 1);
        Array.set(customizers, 0, proxy.getProxy(builder.getClass().getClassLoader()));
        return invoke(adder, builder, customizers);
    }

    /** Of a method that takes either a collection or an array, this is the form with the array. */
    private static Method methodWithOneParameter(Object builder, String name) {
        return Arrays.stream(builder.getClass().getMethods())
                .filter(method -> method.getName().equals(name)
                        && method.getParameterCount() == 1
                        && method.getParameterTypes()[0] != Collection.class)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("This version of RestTemplateBuilder has no method '"
                        + name + "'. Use a version of Spring Boot that extrafun supports."));
    }

    private static Object invoke(Method method, Object builder, Object argument) {
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(method, builder, argument));
    }
}
