package dev.extrafun.spring.http;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.NativeDetector;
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

    static Object wrap(Object builder) {
        Object customized = withCustomizer(builder);
        // A real builder is immutable, so only a mock comes back as it was.
        return customized == builder || NativeDetector.inNativeImage() ? customized : keepingCustomizer(customized);
    }

    /** An application may replace all customizers of this builder, or of one that it derives from it. */
    private static Object keepingCustomizer(Object builder) {
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTarget(builder);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice((MethodInterceptor) call -> {
            Object result = call.proceed();
            if (result == null || result.getClass() != builder.getClass()) {
                return result;
            }
            return call.getMethod().getName().equals("customizers") ? wrap(result) : keepingCustomizer(result);
        });
        return proxy.getProxy(builder.getClass().getClassLoader());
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
        // A mocked builder answers null.
        return Objects.requireNonNullElse(ReflectionUtils.invokeMethod(method, builder, argument), builder);
    }
}
