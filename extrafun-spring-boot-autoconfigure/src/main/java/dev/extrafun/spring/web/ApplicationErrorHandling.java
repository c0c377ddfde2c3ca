package dev.extrafun.spring.web;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;

/** Finds out whether the application has an answer of its own for an exception. It looks only when one is thrown. */
final class ApplicationErrorHandling {

    // Boot 4 moved these types, so each is known by its name there and in Boot 3.5.
    private static final String[] ERROR_CONTROLLER = {
        "org.springframework.boot.webmvc.error.ErrorController",
        "org.springframework.boot.web.servlet.error.ErrorController"
    };
    private static final String[] ERROR_PAGE_REGISTRY = {
        "org.springframework.boot.web.error.ErrorPageRegistry", "org.springframework.boot.web.server.ErrorPageRegistry"
    };

    private record Thrown(Class<?> controller, Class<? extends Throwable> exception) {}

    private final ApplicationContext context;
    private final Map<Thrown, Boolean> named = new ConcurrentHashMap<>();
    private final Map<Class<?>, Boolean> withErrorPage = new ConcurrentHashMap<>();

    ApplicationErrorHandling(ApplicationContext context) {
        this.context = context;
    }

    /** Whether an {@code @ExceptionHandler} for {@code controller} takes {@code failure}, other than one that takes all. */
    boolean hasHandlerNaming(Throwable failure, Class<?> controller) {
        return named.computeIfAbsent(new Thrown(controller, failure.getClass()), this::isNamed);
    }

    /** Whether {@code failure} would go from the server to an error page for its type, or to the application's own. */
    boolean hasErrorPageFor(Throwable failure) {
        return withErrorPage.computeIfAbsent(
                failure.getClass(), type -> hasOwnErrorController() || hasRegisteredPage(type));
    }

    private boolean isNamed(Thrown thrown) {
        Stream<Class<?>> advice = ControllerAdviceBean.findAnnotatedBeans(context).stream()
                .filter(bean -> bean.isApplicableToBeanType(thrown.controller()))
                .map(ControllerAdviceBean::getBeanType);
        return Stream.concat(Stream.of(thrown.controller()), advice)
                .map(ExceptionHandlerMethodResolver::new)
                .anyMatch(handlers -> {
                    Method handler = handlers.resolveMethodByExceptionType(thrown.exception());
                    return handler != null
                            && !handler.equals(handlers.resolveMethodByExceptionType(RuntimeException.class));
                });
    }

    private boolean hasOwnErrorController() {
        return beansOf(ERROR_CONTROLLER)
                .anyMatch(bean -> !bean.getClass().getName().startsWith("org.springframework.boot."));
    }

    private boolean hasRegisteredPage(Class<?> exception) {
        return beansOf(ERROR_PAGE_REGISTRY)
                .flatMap(server ->
                        get(server, "getErrorPages") instanceof Collection<?> pages ? pages.stream() : Stream.empty())
                .anyMatch(
                        page -> get(page, "getException") instanceof Class<?> type && type.isAssignableFrom(exception));
    }

    private Stream<Object> beansOf(String[] typeNames) {
        ClassLoader loader = context.getClassLoader();
        return Stream.of(typeNames)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .flatMap(name -> context.getBeanProvider(ClassUtils.resolveClassName(name, loader)).stream());
    }

    private static @Nullable Object get(Object target, String getter) {
        Method method = ReflectionUtils.findMethod(target.getClass(), getter);
        return method == null ? null : ReflectionUtils.invokeMethod(method, target);
    }
}
