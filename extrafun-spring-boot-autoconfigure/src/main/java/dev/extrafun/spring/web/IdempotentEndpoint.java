package dev.extrafun.spring.web;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.internal.expression.CallExpression;
import dev.extrafun.spring.internal.expression.CallExpressions;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.ConfigurationException;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Array;
import java.security.Principal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/** One idempotent handler: its settings, a durable operation for each of its routes, and the advice in its proxy. */
final class IdempotentEndpoint implements MethodInterceptor {

    private final AnnotatedMethod<Idempotent> handler;
    private final ConfigurableListableBeanFactory beans;
    private final Duration ttl;
    private final Duration maxWait;
    private final @Nullable CallExpression scope;
    private final String name;
    private final boolean requiresKey;
    private final boolean takesResponse;
    private final Class<?> returnType;
    private final Map<String, OnceOperation<StoredResponse>> operations = new ConcurrentHashMap<>();

    /** Shared by all endpoints of the application, so that no two have one name. */
    private final Map<String, IdempotentEndpoint> endpointsByName;

    IdempotentEndpoint(
            AnnotatedMethod<Idempotent> handler,
            ConfigurableListableBeanFactory beans,
            Environment environment,
            Map<String, IdempotentEndpoint> endpointsByName) {
        HandlerRules.check(handler);
        Idempotent settings = handler.annotation();
        this.handler = handler;
        this.beans = beans;
        this.endpointsByName = endpointsByName;
        this.ttl = handler.duration("ttl", settings.ttl(), environment);
        this.maxWait = handler.durationOrZero("maxWait", settings.maxWait(), environment);
        this.scope = new CallExpressions(handler, beans)
                .parse("scope", settings.scope(), Object.class, "request", "principal");
        this.name = settings.name();
        this.requiresKey = settings.required();
        this.takesResponse = HandlerRules.takesResponse(handler.method());
        this.returnType = handler.returnType().toClass();
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        IdempotentExchange exchange = IdempotentExchange.current();
        if (exchange != null && exchange.awaitsCallOf(this)) {
            return exchange.answer(call);
        }
        if (exchange == null && requiresKey && isHandlingRequest(call)) {
            throw mistake(
                    "its request has not come through extrafun's HandlerAdapter",
                    "Order the application's own adapter later. In a test, build MockMvc from the application context.");
        }
        return call.proceed();
    }

    boolean requiresKey() {
        return requiresKey;
    }

    boolean takesResponse() {
        return takesResponse;
    }

    OnceOperation<StoredResponse> operationFor(HttpServletRequest request) {
        return operationFor(
                RequestMethod.resolve(request.getMethod()),
                String.valueOf(request.getAttribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE)));
    }

    /** Methods that HTTP does not define are null. They share a name, since a client can make up any number of them. */
    OnceOperation<StoredResponse> operationFor(@Nullable RequestMethod method, String pattern) {
        String route = (method == null ? "OTHER" : method.name()) + " " + (pattern.isEmpty() ? "/" : pattern);
        return operations.computeIfAbsent(name.isBlank() ? route : name, this::define);
    }

    /** The key of the operation: the caller's scope and the header, or the header alone for an anonymous caller. */
    List<Object> scoped(String key, MethodInvocation call, HttpServletRequest request) {
        Principal principal = Principals.of(request);
        if (scope != null) {
            return List.of(evaluate(scope, call, request, principal), key);
        }
        if (principal == null) {
            return List.of(key);
        }
        if (Principals.lacksName(principal)) {
            throw mistake(
                    "the request's principal has no name that tells one caller from another",
                    "Let it implement Principal or UserDetails, or set a scope such as \"#principal.principal.id\".");
        }
        return List.of(principal.getName(), key);
    }

    /** What a replay returns to the advice around ours, which may log its status, and to the proxy, which may unbox it. */
    @Nullable
    Object standInFor(StoredResponse response) {
        if (returnType == ResponseEntity.class || returnType == HttpEntity.class) {
            return ResponseEntity.status(response.status()).build();
        }
        return returnsPrimitive() ? Array.get(Array.newInstance(returnType, 1), 0) : null;
    }

    boolean returnsPrimitive() {
        return returnType.isPrimitive() && returnType != void.class;
    }

    ConfigurationException mistake(String problem, String remedy) {
        return handler.mistake(problem, remedy);
    }

    private Object evaluate(
            CallExpression expression,
            MethodInvocation call,
            HttpServletRequest request,
            @Nullable Principal principal) {
        Map<String, @Nullable Object> variables = new HashMap<>();
        variables.put("request", request);
        variables.put("principal", principal);
        Object value = expression.of(call, variables);
        if (value == null
                || (value instanceof CharSequence text && text.toString().isBlank())) {
            throw mistake(
                    "its scope is null or blank for this request, which would let callers share keys",
                    "Refuse such a request before the handler, or give the scope a default with ?:.");
        }
        return value;
    }

    private OnceOperation<StoredResponse> define(String operationName) {
        IdempotentEndpoint owner = endpointsByName.computeIfAbsent(operationName, unused -> this);
        if (owner != this) {
            throw mistake(
                    "its name '" + operationName + "' is already that of " + owner.handler.shortName(),
                    "Give each handler a name of its own.");
        }
        try {
            return beans.getBean(OnceRunner.class)
                    .operation(operationName)
                    .ttl(ttl)
                    .maxWait(maxWait)
                    .durable(StoredResponse.class);
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw mistake("its settings were refused", e.getMessage() + ".");
        }
    }

    private static boolean isHandlingRequest(MethodInvocation call) {
        RequestAttributes request = RequestContextHolder.getRequestAttributes();
        Object chosen = request == null
                ? null
                : request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE, RequestAttributes.SCOPE_REQUEST);
        return chosen instanceof HandlerMethod method && method.getMethod().equals(call.getMethod());
    }
}
