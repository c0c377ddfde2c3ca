package dev.extrafun.spring.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.core.Ordered;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * Answers with a problem detail when one of our exceptions is about to reach the server. It is a filter rather than an
 * exception resolver so that the application's own filters, like its handlers and resolvers, see the exception first.
 */
final class ProblemDetailsFilter extends OncePerRequestFilter implements Ordered {

    private static final String OUTAGE = ProblemDetailsFilter.class.getName() + ".outage";

    private final ApplicationErrorHandling application;

    ProblemDetailsFilter(ApplicationErrorHandling application) {
        this.application = application;
    }

    /** Lets {@code failure} count as a store that is down, though it is not one of our exceptions. */
    static void markAsOutage(HttpServletRequest request, Exception failure) {
        request.setAttribute(OUTAGE, failure);
    }

    /** Just inside Boot's observation filter, so that metrics and traces show the status that the client got. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 2;
    }

    @Override
    protected boolean shouldNotFilterAsyncDispatch() {
        return false;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            chain.doFilter(request, response);
        } catch (ServletException | RuntimeException thrown) {
            Throwable failure = Problem.unwrap(thrown);
            Problem problem = failure.equals(request.getAttribute(OUTAGE)) ? Problem.UNAVAILABLE : Problem.of(failure);
            if (problem == null || response.isCommitted() || application.hasErrorPageFor(failure)) {
                throw thrown;
            }
            log(problem, failure);
            ServerHttpObservationFilter.findObservationContext(request).ifPresent(context -> context.setError(failure));
            response.resetBuffer();
            problem.toResponse().sendTo(response);
        }
    }

    /** The message names the limit, store or executor and holds no key, so a stack trace would add only noise. */
    private void log(Problem problem, Throwable failure) {
        String line = "Answered " + problem.status() + ": " + failure.getMessage();
        if (problem.status() >= 500) {
            logger.warn(line);
        } else {
            logger.debug(line);
        }
    }
}
