package dev.extrafun.sample;

import static dev.extrafun.text.Cases.decamelcaseUpper;

import dev.extrafun.store.StoreException;
import dev.extrafun.task.DeadlineExceededException;
import java.util.concurrent.RejectedExecutionException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Gives failures the desk's own wording and a code. Without it, they would get the starter's problem details. */
@RestControllerAdvice
class Problems extends ResponseEntityExceptionHandler {

    static void require(boolean holds, String rule) {
        if (!holds) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, rule);
        }
    }

    @ExceptionHandler
    ProblemDetail expired(DeadlineExceededException e) {
        return problem(HttpStatus.GATEWAY_TIMEOUT, e, e.getMessage() + ".");
    }

    @ExceptionHandler({StoreException.class, RejectedExecutionException.class})
    ProblemDetail unavailable(RuntimeException e) {
        logger.warn("Cannot serve a request: " + e.getMessage());
        return problem(HttpStatus.SERVICE_UNAVAILABLE, e, "The desk cannot serve this now. Send it again later.");
    }

    static ProblemDetail problem(HttpStatus status, Exception cause, String detail) {
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, detail);
        problem.setProperty(
                "code", decamelcaseUpper(cause.getClass().getSimpleName().replace("Exception", "")));
        return problem;
    }
}
