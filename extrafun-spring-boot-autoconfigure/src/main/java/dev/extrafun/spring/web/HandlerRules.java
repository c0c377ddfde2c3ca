package dev.extrafun.spring.web;

import dev.extrafun.once.Once;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.task.WithTimeout;
import jakarta.servlet.ServletResponse;
import java.io.OutputStream;
import java.io.Writer;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ProblemDetail;
import org.springframework.scheduling.annotation.Async;
import org.springframework.ui.Model;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Which handlers can be idempotent: those whose whole response is known when they return. */
final class HandlerRules {

    /** Why a kind of result cannot be recorded. {@code problem} is a clause, and {@code remedy} a sentence. */
    record Obstacle(String problem, String remedy) {}

    static final Obstacle VIEW = new Obstacle(
            "it answers with a view, which is rendered only after the handler's transaction",
            "Return a ResponseEntity or add @ResponseBody. To redirect, return status 303 with a Location header.");
    private static final Obstacle STREAM = new Obstacle(
            "it answers with a stream, which is sent before it could be recorded",
            "Return the whole body, or a link to an endpoint that streams it.");
    private static final Obstacle ASYNCHRONOUS = new Obstacle(
            "it is asynchronous, so its response is not known on the request's thread",
            "Let the handler wait for the work and return the result, or return 202 once the work is accepted.");

    private static final List<Class<?>> VIEWS = List.of(ModelAndView.class, View.class, Model.class);
    private static final List<Class<?>> STREAMS = List.of(StreamingResponseBody.class, ResponseBodyEmitter.class);
    private static final List<Class<?>> LATER_RESULTS =
            List.of(Callable.class, DeferredResult.class, WebAsyncTask.class, Future.class, CompletionStage.class);
    private static final List<Class<?>> WHOLE_RESPONSES =
            List.of(HttpEntity.class, HttpHeaders.class, ProblemDetail.class, ErrorResponse.class);
    private static final List<Class<?>> RESPONSE_ARGUMENTS =
            List.of(ServletResponse.class, OutputStream.class, Writer.class);

    private static final Set<String> SECURITY_CHECKS_OF_RESULTS = Set.of(
            "org.springframework.security.access.prepost.PostAuthorize",
            "org.springframework.security.access.prepost.PostFilter",
            "org.springframework.security.authorization.method.AuthorizeReturnObject");
    private static final String CONSTRAINTS = "jakarta.validation.constraints.";

    private HandlerRules() {}

    static void check(AnnotatedMethod<Idempotent> handler) {
        Obstacle obstacle = obstacleOf(handler);
        if (obstacle != null) {
            throw handler.mistake(obstacle.problem(), obstacle.remedy());
        }
        if (find(handler, Once.class) != null) {
            throw handler.mistake("it also has @Once, which would record it a second time", "Remove @Once.");
        }
        refuseChecksOfResult(handler, handler.method());
        refuseChecksOfResult(handler, handler.beanClass());
    }

    /** What stands against a result, or the body of an entity, of this type; null if nothing does. */
    static @Nullable Obstacle obstacleOf(Class<?> type) {
        if (isAny(type, VIEWS)) {
            return VIEW;
        } else if (isAny(type, STREAMS)) {
            return STREAM;
        }
        boolean later = isAny(type, LATER_RESULTS)
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(type) != null;
        return later ? ASYNCHRONOUS : null;
    }

    /** Whether the handler can write the response itself, and so need not return one. */
    static boolean takesResponse(Method method) {
        return Stream.of(method.getParameterTypes()).anyMatch(type -> isAny(type, RESPONSE_ARGUMENTS));
    }

    private static @Nullable Obstacle obstacleOf(AnnotatedMethod<Idempotent> handler) {
        WithTimeout timeout = find(handler, WithTimeout.class);
        if (timeout != null && !timeout.executor().isEmpty()) {
            return new Obstacle(
                    "@WithTimeout moves it to a worker, which may outlive the request",
                    "Remove the executor, or move @WithTimeout to the service method that the handler calls.");
        }
        if (find(handler, Async.class) != null) {
            return ASYNCHRONOUS;
        }
        ResolvableType type = handler.returnType();
        boolean entity = HttpEntity.class.isAssignableFrom(type.toClass());
        Obstacle obstacle = obstacleOf((entity ? type.as(HttpEntity.class).getGeneric() : type).toClass());
        return obstacle != null || answersWithoutView(handler) ? obstacle : VIEW;
    }

    private static boolean answersWithoutView(AnnotatedMethod<Idempotent> handler) {
        Class<?> type = handler.returnType().toClass();
        if (isAny(type, WHOLE_RESPONSES) || find(handler, ResponseBody.class) != null) {
            return true;
        }
        return type == void.class && (takesResponse(handler.method()) || find(handler, ResponseStatus.class) != null);
    }

    /** A replay has only bytes to show such a check, and a filter of the result would come after they were rendered. */
    private static void refuseChecksOfResult(AnnotatedMethod<Idempotent> handler, AnnotatedElement place) {
        for (var annotation : MergedAnnotations.from(place, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)) {
            Class<?> type = annotation.getType();
            if (SECURITY_CHECKS_OF_RESULTS.contains(type.getName())
                    || type.getName().startsWith(CONSTRAINTS)) {
                throw handler.mistake(
                        "@" + type.getSimpleName() + " examines its result, which a replay does not have",
                        "Check before the handler runs, as with @PreAuthorize, or move @" + type.getSimpleName()
                                + " to the service method that the handler calls.");
            }
        }
    }

    private static <A extends Annotation> @Nullable A find(AnnotatedMethod<Idempotent> handler, Class<A> type) {
        A own = AnnotatedElementUtils.findMergedAnnotation(handler.method(), type);
        return own != null ? own : AnnotatedElementUtils.findMergedAnnotation(handler.beanClass(), type);
    }

    private static boolean isAny(Class<?> type, List<Class<?>> supertypes) {
        for (Class<?> supertype : supertypes) {
            if (supertype.isAssignableFrom(type)) {
                return true;
            }
        }
        return false;
    }
}
