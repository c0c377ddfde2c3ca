package dev.extrafun.spring.web;

import dev.extrafun.spring.web.HandlerRules.Obstacle;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ServletInvocableHandlerMethod;

/**
 * Renders a result that the handler has just returned, while its transaction is still open. It is Spring's own invocation
 * with the call left out, so {@code @ResponseStatus}, converters and advice work exactly as for any other handler.
 */
final class ResultRenderer extends ServletInvocableHandlerMethod {

    private final @Nullable Object result;

    ResultRenderer(HandlerMethod handler, RequestMappingHandlerAdapter mvc, @Nullable Object result) {
        super(handler);
        this.result = result;
        setHandlerMethodReturnValueHandlers(
                new HandlerMethodReturnValueHandlerComposite().addHandlers(mvc.getReturnValueHandlers()));
    }

    @Override
    public @Nullable Object invokeForRequest(
            NativeWebRequest request, @Nullable ModelAndViewContainer container, @Nullable Object... arguments) {
        return result;
    }

    void render(IdempotentEndpoint endpoint, HeldRequest request, HeldResponse response) throws Exception {
        // A declared type such as Object or ResponseEntity<?> hides these from the check at start-up.
        Object body = result instanceof HttpEntity<?> entity ? entity.getBody() : result;
        Obstacle obstacle = body == null ? null : HandlerRules.obstacleOf(body.getClass());
        if (obstacle != null) {
            throw endpoint.mistake(obstacle.problem(), obstacle.remedy());
        }
        ModelAndViewContainer container = new ModelAndViewContainer();
        container.setRequestHandled(endpoint.takesResponse());
        invokeAndHandle(new ServletWebRequest(request, response), container);
        if (container.isRequestHandled()) {
            return;
        }
        HttpStatusCode errorStatus = container.getStatus();
        if (errorStatus == null) {
            throw endpoint.mistake(HandlerRules.VIEW.problem(), HandlerRules.VIEW.remedy());
        }
        // Spring 7.1 can choose an error view for a ProblemDetail that goes to a browser.
        response.sendError(errorStatus.value());
    }
}
