package dev.extrafun.spring.web;

import dev.extrafun.spring.support.AnnotatedMethod;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** The idempotent endpoints of an application, and which of Spring MVC's handlers lead to them. */
final class IdempotentRoutes {

    /** An endpoint, and the application's adapter that calls its handler. */
    record Route(IdempotentEndpoint endpoint, RequestMappingHandlerAdapter mvc) {}

    /** The method alone would confuse two controllers that inherit it. */
    private record MethodOfType(Class<?> type, Method method) {}

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Map<MethodOfType, IdempotentEndpoint> declared = new ConcurrentHashMap<>();
    private final Map<String, IdempotentEndpoint> endpointsByName = new ConcurrentHashMap<>();
    private volatile Map<MethodOfType, Route> routes = Map.of();

    IdempotentRoutes(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    IdempotentEndpoint declare(AnnotatedMethod<Idempotent> handler) {
        return declared.computeIfAbsent(
                implementation(handler.beanClass(), handler.method()),
                unused -> new IdempotentEndpoint(handler, beans, environment, endpointsByName));
    }

    boolean isEmpty() {
        return declared.isEmpty();
    }

    /** Finds the routes of all endpoints and defines their operations, so that every mistake shows at start-up. */
    void open() {
        Map<MethodOfType, Route> found = new HashMap<>();
        for (RequestMappingInfoHandlerMapping mapping : beans.getBeanProvider(RequestMappingInfoHandlerMapping.class)) {
            mapping.getHandlerMethods().forEach((conditions, handler) -> {
                IdempotentEndpoint endpoint = declared.get(implementation(targetClass(handler), handler.getMethod()));
                if (endpoint != null) {
                    defineOperations(endpoint, conditions);
                    found.put(keyOf(handler), new Route(endpoint, adapterFor(handler)));
                }
            });
        }
        List<IdempotentEndpoint> routed =
                found.values().stream().map(Route::endpoint).toList();
        for (IdempotentEndpoint endpoint : declared.values()) {
            if (!routed.contains(endpoint)) {
                throw endpoint.mistake(
                        "no route leads to it",
                        "Move it to a controller's @PostMapping method, or use @Once(durable = true) here.");
            }
        }
        found.values().stream().map(Route::mvc).distinct().forEach(SkipRenderedResults::installIn);
        routes = found;
    }

    /** Null if the handler is not idempotent. */
    @Nullable
    Route to(HandlerMethod handler) {
        return routes.isEmpty() ? null : routes.get(keyOf(handler));
    }

    private static void defineOperations(IdempotentEndpoint endpoint, RequestMappingInfo conditions) {
        Set<RequestMethod> methods = conditions.getMethodsCondition().getMethods();
        // Where any method is allowed, the other operations are defined when they are first needed.
        for (RequestMethod method : methods.isEmpty() ? Set.of(RequestMethod.POST) : methods) {
            for (String pattern : conditions.getPatternValues()) {
                var unused = endpoint.operationFor(method, pattern);
            }
        }
    }

    private RequestMappingHandlerAdapter adapterFor(HandlerMethod handler) {
        return beans.getBeanProvider(RequestMappingHandlerAdapter.class)
                .orderedStream()
                .filter(adapter -> adapter.supports(handler))
                .findFirst()
                .orElseThrow();
    }

    /** For a controller behind a JDK proxy, Spring MVC knows only the proxy's class. */
    private Class<?> targetClass(HandlerMethod handler) {
        Class<?> target = handler.getBean() instanceof String name
                ? AutoProxyUtils.determineTargetClass(beans, name)
                : AopUtils.getTargetClass(handler.getBean());
        return ClassUtils.getUserClass(Objects.requireNonNullElse(target, handler.getBeanType()));
    }

    private static MethodOfType implementation(Class<?> type, Method method) {
        return new MethodOfType(type, AopUtils.getMostSpecificMethod(method, type));
    }

    private static MethodOfType keyOf(HandlerMethod handler) {
        return new MethodOfType(handler.getBeanType(), handler.getMethod());
    }
}
