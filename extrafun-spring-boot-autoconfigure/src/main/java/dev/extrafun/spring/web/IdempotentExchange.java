package dev.extrafun.spring.web;

import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.store.StoreException;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Objects;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.validation.Errors;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * One request with a key. It has two halves, with validation, security and the transaction between them:
 *
 * <pre>
 * serve      holds the request and the response, and calls Spring MVC
 *   answer   innermost in the handler's proxy: claims the key, and replays, or runs, renders and records
 * serve      sends the answer, now that it has committed
 * </pre>
 */
final class IdempotentExchange {

    private static final ThreadLocal<IdempotentExchange> CURRENT = new ThreadLocal<>();

    private static final String NO_TRANSACTION = "org.springframework.transaction.CannotCreateTransactionException";

    private enum State {
        /** The call has not reached the advice, or the key was refused there. */
        WAITING,
        RUNNING,
        /** The handler threw. */
        FAILED,
        /** The handler returned; there is no answer if its result could not be rendered or recorded. */
        RAN,
        REPLAYED
    }

    private final IdempotentEndpoint endpoint;
    private final HandlerMethod handler;
    private final RequestMappingHandlerAdapter mvc;
    private final String key;
    private final HeldRequest request;
    private final HeldResponse response;

    private State state = State.WAITING;
    private byte @Nullable [] fingerprint;
    private @Nullable Throwable renderingFailure;
    private boolean storeFailed;
    private @Nullable StoredResponse answer;

    /** What the advice returned to the advice around it. */
    private @Nullable Object result;

    IdempotentExchange(
            IdempotentEndpoint endpoint,
            HandlerMethod handler,
            RequestMappingHandlerAdapter mvc,
            String key,
            HeldRequest request,
            HeldResponse response) {
        this.endpoint = endpoint;
        this.handler = handler;
        this.mvc = mvc;
        this.key = key;
        this.request = request;
        this.response = response;
    }

    static @Nullable IdempotentExchange current() {
        return CURRENT.get();
    }

    /** The outer half. There is a view to return only if other advice has answered in the handler's place. */
    @Nullable
    ModelAndView serve(HttpServletResponse real) throws Exception {
        readRequest();
        ModelAndView view;
        try {
            view = callMvc();
        } catch (RenderingFailed failed) {
            throw failed.getCause() instanceof Exception cause ? cause : failed;
        } catch (Exception e) {
            if (state == State.FAILED) {
                // As for any handler, headers that were set before the exception stay.
                response.sendAllHeaders();
            }
            throw e;
        }
        if (state == State.REPLAYED) {
            real.setHeader("Idempotent-Replayed", "true");
        } else {
            response.sendUnstoredHeaders();
        }
        (answer != null ? answer : response.toStored()).sendTo(real);
        return view;
    }

    /** Whether {@code failure} is this endpoint's verdict on the key, rather than that of code which the handler called. */
    boolean isVerdictOnKey(Exception failure) {
        return state == State.WAITING
                && (failure instanceof OnceMismatchException || failure instanceof OnceInProgressException);
    }

    /**
     * Whether {@code failure} comes of a database that is down. The handler's transaction hides that in its own exceptions:
     * it fails to begin before the store is asked, or fails to roll back afterwards.
     */
    boolean isOutage(Exception failure) {
        return storeFailed
                || (state == State.WAITING && failure.getClass().getName().equals(NO_TRANSACTION));
    }

    /** False for a call that the running handler makes itself. */
    boolean awaitsCallOf(IdempotentEndpoint called) {
        return called == endpoint && state != State.RUNNING;
    }

    /** The inner half. A retry around the transaction calls it again. */
    @Nullable
    Object answer(MethodInvocation call) throws Exception {
        if (state != State.WAITING) {
            startAgain();
        }
        try {
            StoredResponse stored = endpoint.operationFor(request)
                    .call(endpoint.scoped(key, call, request), fingerprint(), () -> runHandler(call));
            if (renderingFailure != null) {
                throw new RenderingFailed(renderingFailure);
            }
            stored.requireKnownFormat();
            answer = stored;
            if (state == State.WAITING) {
                state = State.REPLAYED;
                result = endpoint.standInFor(stored);
            }
        } catch (NothingDone notRecorded) {
            answer = response.toStored();
        } catch (StoreException e) {
            storeFailed = true;
            throw e;
        }
        return result;
    }

    /**
     * Advice just outside the transaction. After a failed commit, a fallback further out may swallow the exception, and the
     * success that was rendered by then must not go out.
     */
    static @Nullable Object dropAnswerOnFailure(MethodInvocation call) throws Throwable {
        try {
            return call.proceed();
        } catch (Throwable failure) {
            IdempotentExchange exchange = CURRENT.get();
            if (exchange != null && exchange.hasAnswer()) {
                exchange.startAgain();
            }
            throw failure;
        }
    }

    boolean hasAnswer() {
        return answer != null;
    }

    /** False if advice around ours has put another result in the handler's place, as a fallback after a failed commit does. */
    boolean keepsAnswerFor(@Nullable Object returned) {
        if (endpoint.returnsPrimitive() ? Objects.equals(returned, result) : returned == result) {
            return true;
        }
        if (state == State.REPLAYED) {
            throw endpoint.mistake(
                    "an aspect replaces its result, which a replay does not have",
                    "Change the response in a ResponseBodyAdvice instead.");
        }
        startAgain();
        return false;
    }

    private void readRequest() throws IOException, ServletException {
        if (!RequestFingerprint.isMultipart(request)) {
            request.requireWithinLimit(request.getContentLengthLong());
        }
        // A slow upload must not hold a transaction open. Only the handler's arguments show how a form is to be read.
        if (!RequestFingerprint.isForm(request)) {
            fingerprint = RequestFingerprint.of(request);
        }
    }

    private byte[] fingerprint() throws IOException, ServletException {
        if (fingerprint == null) {
            fingerprint = RequestFingerprint.of(request);
        }
        return fingerprint;
    }

    private @Nullable ModelAndView callMvc() throws Exception {
        IdempotentExchange forwardedFrom = CURRENT.get();
        CURRENT.set(this);
        // The parts of an upload can be read twice as they are, and its handler may cast the request to their type.
        HttpServletRequest visible =
                RequestFingerprint.isMultipart(request) ? (HttpServletRequest) request.getRequest() : request;
        try (HeldRequestAttributes attributes = HeldRequestAttributes.expose(visible, response)) {
            return mvc.handle(visible, response, handler);
        } finally {
            CURRENT.set(forwardedFrom);
        }
    }

    private StoredResponse runHandler(MethodInvocation call) throws Exception {
        state = State.RUNNING;
        try {
            result = call.proceed();
        } catch (Throwable failure) {
            state = State.FAILED;
            if (response.hasOverflowed()) {
                return responseLost(failure);
            }
            throw failure instanceof Exception exception ? exception : asException(failure);
        }
        state = State.RAN;
        HandlerTransaction.flush();
        StoredResponse rendered;
        try {
            new ResultRenderer(handler, mvc, result).render(endpoint, request, response);
            rendered = response.toStored();
        } catch (Throwable failure) {
            return responseLost(failure);
        }
        if (rendered.status() >= 400 && (HandlerTransaction.rollBackIfAborted() || hasBindingErrors(call))) {
            throw new NothingDone();
        }
        return rendered;
    }

    /** The work is done, so the key must stay used unless a transaction takes the work back. */
    private StoredResponse responseLost(Throwable failure) {
        state = State.RAN;
        renderingFailure = failure;
        return Problem.RESPONSE_LOST.toResponse();
    }

    private void startAgain() {
        state = State.WAITING;
        renderingFailure = null;
        storeFailed = false;
        answer = null;
        response.reset();
    }

    private static Exception asException(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return new UndeclaredThrowableException(failure);
    }

    private static boolean hasBindingErrors(MethodInvocation call) {
        for (Object argument : call.getArguments()) {
            if (argument instanceof Errors errors && errors.hasErrors()) {
                return true;
            }
        }
        return false;
    }

    /** Frees the key of a request whose handler has itself answered a failed validation, or a fatal SQL error. */
    private static final class NothingDone extends RuntimeException {

        private static final long serialVersionUID = 1L;

        NothingDone() {
            super("The handler has answered an error and done no work", null, false, false);
        }
    }

    /** Unchecked, because Spring would commit after a checked exception such as the one for 406. */
    private static final class RenderingFailed extends RuntimeException {

        private static final long serialVersionUID = 1L;

        RenderingFailed(Throwable cause) {
            super("The result of an @Idempotent handler could not be rendered", cause);
        }
    }
}
