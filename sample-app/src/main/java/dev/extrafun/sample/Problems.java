package dev.extrafun.sample;

import static dev.extrafun.text.Cases.decamelcaseUpper;

import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.DeadlineExceededException;
import java.util.concurrent.RejectedExecutionException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Turns failures into problem details. */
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

    @ExceptionHandler
    ProblemDetail mismatched(OnceMismatchException e) {
        return problem(
                HttpStatus.UNPROCESSABLE_CONTENT,
                e,
                "This Idempotency-Key was used with another amount. Use a new key for a new payment.");
    }

    @ExceptionHandler
    ProblemDetail inProgress(OnceInProgressException e) {
        return problem(HttpStatus.CONFLICT, e, "This payment is still under way. Send it again later.");
    }

    @ExceptionHandler({StoreException.class, RejectedExecutionException.class})
    ProblemDetail unavailable(RuntimeException e) {
        logger.warn("Cannot serve a request: " + e.getMessage());
        return problem(HttpStatus.SERVICE_UNAVAILABLE, e, "The desk cannot serve this now. Send it again later.");
    }

    private static ProblemDetail problem(HttpStatus status, Exception cause, String detail) {
        ProblemDetail problem = ProblemDetail.forStatusAndDetail(status, detail);
        problem.setProperty(
                "code", decamelcaseUpper(cause.getClass().getSimpleName().replace("Exception", "")));
        return problem;
    }
}
