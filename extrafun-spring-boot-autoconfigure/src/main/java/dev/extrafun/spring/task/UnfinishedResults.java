package dev.extrafun.spring.task;

import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.task.TimeoutTask;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.scheduling.annotation.Async;

/** Recognises return types that stand for work which goes on after the method has returned, and so after its limit. */
final class UnfinishedResults {

    private static final String HTTP_ENTITY = "org.springframework.http.HttpEntity";
    private static final String REQUEST_MAPPING = "org.springframework.web.bind.annotation.RequestMapping";
    private static final Set<String> ASYNC_RESPONSES = Set.of(
            "org.springframework.web.context.request.async.DeferredResult",
            "org.springframework.web.context.request.async.WebAsyncTask",
            "org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter",
            "org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody");

    private UnfinishedResults() {}

    /** The type of that kind that {@code method} returns, or null. A limit follows a {@code CompletionStage} by itself. */
    static @Nullable Class<?> returnedBy(AnnotatedMethod<?> method) {
        ResolvableType returned = method.returnType();
        Class<?> type =
                (isAnyOf(Set.of(HTTP_ENTITY), returned.toClass()) ? returned.getGeneric(0) : returned).toClass();
        boolean unfinished = isAnyOf(ASYNC_RESPONSES, type)
                || (Callable.class.isAssignableFrom(type) && isHandler(method))
                || (isPlainFuture(type) && !isAsync(method));
        return unfinished ? type : null;
    }

    private static boolean isAnyOf(Set<String> names, @Nullable Class<?> type) {
        if (type == null) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isAnyOf(names, implemented)) {
                return true;
            }
        }
        return names.contains(type.getName()) || isAnyOf(names, type.getSuperclass());
    }

    private static boolean isHandler(AnnotatedMethod<?> method) {
        return MergedAnnotations.from(method.method(), SearchStrategy.TYPE_HIERARCHY)
                .isPresent(REQUEST_MAPPING);
    }

    /** A {@code TimeoutTask} has a limit of its own. */
    private static boolean isPlainFuture(Class<?> type) {
        return Future.class.isAssignableFrom(type)
                && !CompletionStage.class.isAssignableFrom(type)
                && !TimeoutTask.class.isAssignableFrom(type);
    }

    /** Such a method does its work before it returns, and its future is only the wrapper that Spring asks for. */
    private static boolean isAsync(AnnotatedMethod<?> method) {
        return AnnotatedElementUtils.hasAnnotation(method.method(), Async.class)
                || AnnotatedElementUtils.hasAnnotation(method.beanClass(), Async.class);
    }
}
