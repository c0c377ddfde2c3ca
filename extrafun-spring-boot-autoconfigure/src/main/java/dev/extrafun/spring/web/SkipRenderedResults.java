package dev.extrafun.spring.web;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Keeps Spring MVC from rendering the result of an idempotent handler, whose response is ready by the time it returns. */
final class SkipRenderedResults implements HandlerMethodReturnValueHandler {

    private final RequestMappingHandlerAdapter mvc;

    private SkipRenderedResults(RequestMappingHandlerAdapter mvc) {
        this.mvc = mvc;
    }

    /** It has to come first, and the handlers that a {@code WebMvcConfigurer} adds come after Spring's own. */
    static void installIn(RequestMappingHandlerAdapter mvc) {
        List<HandlerMethodReturnValueHandler> handlers =
                new ArrayList<>(Objects.requireNonNull(mvc.getReturnValueHandlers()));
        handlers.add(0, new SkipRenderedResults(mvc));
        mvc.setReturnValueHandlers(handlers);
    }

    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        IdempotentExchange exchange = IdempotentExchange.current();
        return exchange != null && exchange.hasAnswer();
    }

    @Override
    public void handleReturnValue(
            @Nullable Object result, MethodParameter type, ModelAndViewContainer container, NativeWebRequest request)
            throws Exception {
        if (Objects.requireNonNull(IdempotentExchange.current()).keepsAnswerFor(result)) {
            container.setRequestHandled(true);
        } else {
            new HandlerMethodReturnValueHandlerComposite()
                    .addHandlers(mvc.getReturnValueHandlers())
                    .handleReturnValue(result, type, container, request);
        }
    }
}
