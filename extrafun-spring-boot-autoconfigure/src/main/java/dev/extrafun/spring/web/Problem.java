package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.extrafun.lazy.LoadFailedException;
import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.spring.web.StoredResponse.Header;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskFailedException;
import dev.extrafun.task.internal.RunnerRejectedException;
import jakarta.servlet.ServletException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * A problem detail (RFC 9457). Its texts are our own plain ASCII, with nothing of the request or the exception in them, so
 * they give nothing away and need neither escaping nor the application's converters.
 */
record Problem(int status, String title, String detail) {

    static final Problem IN_PROGRESS = new Problem(
            409, "Conflict", "A request with the same key is still being processed. Send this one again later.");
    static final Problem MISMATCH = new Problem(
            422,
            "Unprocessable Content",
            "The key was already used for a different request. Repeat the original request, or use a new key.");
    static final Problem RESPONSE_LOST = new Problem(
            500,
            "Internal Server Error",
            "The request was processed, but its response could not be produced. It will not be processed again.");
    static final Problem UNAVAILABLE =
            new Problem(503, "Service Unavailable", "The service cannot take the request now. Send it again later.");
    static final Problem EXPIRED =
            new Problem(504, "Gateway Timeout", "The request did not finish within its time limit.");

    /** These only carry an exception across a thread or an API. An application's own wrapper says something new. */
    private static final List<Class<?>> CARRIERS = List.of(
            ServletException.class,
            TaskFailedException.class,
            LoadFailedException.class,
            CompletionException.class,
            ExecutionException.class,
            RejectedExecutionException.class);

    /** The problem that {@code failure} itself stands for, or null if it is not one of our exceptions. */
    static @Nullable Problem of(Throwable failure) {
        if (failure instanceof OnceInProgressException) {
            return IN_PROGRESS;
        } else if (failure instanceof OnceMismatchException) {
            return MISMATCH;
        } else if (failure instanceof StoreException || failure instanceof RunnerRejectedException) {
            return UNAVAILABLE;
        } else if (failure instanceof DeadlineExceededException) {
            return EXPIRED;
        }
        return failure instanceof RefusedRequestException refused ? refused.problem() : null;
    }

    /** Takes {@code failure} out of the exceptions that only carry it. */
    static Throwable unwrap(Throwable failure) {
        Throwable cause = failure.getCause();
        boolean carries =
                cause != null && of(failure) == null && CARRIERS.stream().anyMatch(type -> type.isInstance(failure));
        return cause != null && carries ? unwrap(cause) : failure;
    }

    StoredResponse toResponse() {
        List<Header> headers = new ArrayList<>();
        headers.add(new Header("Content-Type", List.of("application/problem+json"), true));
        if (equals(IN_PROGRESS) || equals(UNAVAILABLE)) {
            headers.add(new Header("Retry-After", List.of("1"), true));
        }
        String json = "{\"type\":\"about:blank\",\"title\":\"%s\",\"status\":%s,\"detail\":\"%s\"}"
                .formatted(title, status, detail);
        return new StoredResponse(StoredResponse.FORMAT, status, headers, json.getBytes(US_ASCII), null);
    }
}
