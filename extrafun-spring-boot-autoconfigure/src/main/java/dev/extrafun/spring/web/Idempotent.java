package dev.extrafun.spring.web;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a Spring MVC endpoint safe to retry. The handler runs once for each {@code Idempotency-Key} of each caller, and
 * a repeat gets the first response, on any node that shares the store.
 *
 * <pre>{@code
 * @PostMapping("/orders")
 * @Transactional
 * @Idempotent
 * ResponseEntity<Order> place(@RequestBody NewOrder order) { ... }
 * }</pre>
 *
 * <p>A repeat gets the status, the headers that the handler set and the same bytes, with {@code Idempotent-Replayed:
 * true}. An error that the handler returns is replayed too; one that it throws frees the key. A request without a valid
 * key gets 400, another request under a used key 422, and a repeat of a request that is still running 409.
 *
 * <p>A replay passes filters, interceptors and the method's security checks like any other request. The response is held
 * back until the handler's transaction has committed. With the jdbc store it commits in that transaction; otherwise a
 * crash in the handler lets a retry run it again.
 *
 * <p>The handler must produce its whole response before it returns, so a view, a stream or an asynchronous result stops
 * start-up. A call from other Java code is no request and has no key: it just runs.
 */
@Documented
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
public @interface Idempotent {

    /**
     * The name by which stored responses are found, and which metrics show; unique in the application. It defaults to the
     * HTTP method and the route's pattern, such as {@code POST /orders}. To change a route and keep its keys, set this to
     * the old default.
     */
    String name() default "";

    /** How long a response is kept, such as {@code 7d} or {@code ${keys.ttl}}. After that its key counts as new. */
    String ttl() default "24h";

    /** Whether a request without the header gets 400. If not, it just runs, and nothing is stored. */
    boolean required() default true;

    /**
     * A SpEL expression for whose key it is, such as {@code #tenant}. It sees the handler's arguments, {@code #request} and
     * {@code #principal}. By default it is the name of the request's principal, and <b>all anonymous callers share one
     * scope</b>: whoever sends another's key with the same request gets that response.
     */
    String scope() default "";

    /** How long a repeat waits for a first request that is still running, before it gets 409; {@code 0s} for not at all. */
    String maxWait() default "1s";
}
