package dev.extrafun.spring.web;

import dev.extrafun.spring.web.IdempotentRoutes.Route;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;

/**
 * Takes the requests for idempotent handlers from the dispatcher. Unlike a filter, an adapter knows the handler and comes
 * after every interceptor, and it leaves all other requests untouched.
 */
final class IdempotentHandlerAdapter implements HandlerAdapter, Ordered {

    private final IdempotentRoutes routes;
    private final WebProperties settings;
    private final ApplicationErrorHandling application;

    IdempotentHandlerAdapter(IdempotentRoutes routes, WebProperties settings, ApplicationErrorHandling application) {
        this.routes = routes;
        this.settings = settings;
        this.application = application;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean supports(Object handler) {
        return handler instanceof HandlerMethod method && routes.to(method) != null;
    }

    @Override
    public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws Exception {
        HandlerMethod method = (HandlerMethod) handler;
        Route route = Objects.requireNonNull(routes.to(method));
        IdempotentExchange exchange = null;
        try {
            String key = IdempotencyKey.read(request, settings.idempotencyHeader());
            if (key == null && route.endpoint().requiresKey()) {
                throw RefusedRequestException.badKey(settings.idempotencyHeader(), "is missing");
            } else if (key == null) {
                return route.mvc().handle(request, response, method);
            }
            exchange = new IdempotentExchange(
                    route.endpoint(),
                    method,
                    route.mvc(),
                    key,
                    new HeldRequest(request, settings.maxRequestBytes()),
                    new HeldResponse(response, settings.maxResponseBytes()));
            return exchange.serve(response);
        } catch (RuntimeException e) {
            if (exchange != null && exchange.isOutage(e)) {
                ProblemDetailsFilter.markAsOutage(request, e);
            }
            boolean refused = e instanceof RefusedRequestException || (exchange != null && exchange.isVerdictOnKey(e));
            // These answers are the protocol, so a handler that turns every exception into 500 must not get them.
            if (!refused || application.hasHandlerNaming(e, method.getBeanType())) {
                throw e;
            }
            Objects.requireNonNull(Problem.of(e)).toResponse().sendTo(response);
            return null;
        }
    }

    /** Spring 6 requires this method, and Spring 7 has dropped it. */
    @SuppressWarnings({"deprecation", "MissingOverride", "UnusedMethod", "UnusedVariable", "EffectivelyPrivate"})
    public long getLastModified(HttpServletRequest request, Object handler) {
        return -1;
    }
}
