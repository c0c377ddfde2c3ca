package dev.extrafun.spring.web;

import org.springframework.http.HttpStatusCode;
import org.springframework.web.server.ResponseStatusException;

/** An idempotent endpoint cannot take a request. Its supertype lets the application's handlers give it their own form. */
final class RefusedRequestException extends ResponseStatusException {

    private static final long serialVersionUID = 1L;

    private final transient Problem problem;

    private RefusedRequestException(Problem problem) {
        super(HttpStatusCode.valueOf(problem.status()), problem.detail());
        this.problem = problem;
    }

    /** {@code fault} completes "The header ...". */
    static RefusedRequestException badKey(String header, String fault) {
        return new RefusedRequestException(new Problem(
                400,
                "Bad Request",
                "The header " + header + " " + fault + ". Send one key of 1 to " + IdempotencyKey.MAX_LENGTH
                        + " characters, such as a UUID, and keep it for each retry."));
    }

    static RefusedRequestException tooLarge(int limit) {
        return new RefusedRequestException(
                new Problem(413, "Content Too Large", "The body of the request may have at most " + limit + " bytes."));
    }

    Problem problem() {
        return problem;
    }
}
