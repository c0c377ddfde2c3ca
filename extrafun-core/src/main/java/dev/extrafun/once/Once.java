package dev.extrafun.once;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Runs a Spring bean's method until it has succeeded once, and gives that result to every later caller.
 *
 * <pre>{@code
 * @Once(name = "charge", key = "#id", fingerprint = "#amount", durable = true)
 * public Receipt charge(String id, long amount) { ... }
 * }</pre>
 *
 * <p>{@link OnceOperation} describes waiting, failure, keys and {@code CompletionStage} results. Methods never share
 * keys, overloads included; beans of one class do. A replay passes the method's security checks like any other call.
 *
 * <p>A call through {@code this} bypasses the proxy, and so this annotation. Inject {@link OnceRunner} there.
 */
@Documented
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Retention(RetentionPolicy.RUNTIME)
public @interface Once {

    /**
     * The name in messages, metrics and {@link OnceRunner#forget}, unique in the application. It defaults to the
     * method's signature. A durable method needs one, because stored results are found by it.
     */
    String name() default "";

    /**
     * A SpEL expression for the key, such as {@code #id} or {@code {#tenant, #id}}. Without one, the method runs once
     * whatever its arguments.
     */
    String key() default "";

    /**
     * A SpEL condition. While it is false, the call does nothing and the key is not used up. The method must return
     * {@code void} or {@code Optional}, which is then empty.
     */
    String when() default "";

    /**
     * A SpEL expression for what a repeat must have in common with the first call, such as the amount of a payment. If
     * it differs, the repeat gets {@link OnceMismatchException}.
     */
    String fingerprint() default "";

    /**
     * A SpEL condition over {@code #result} and the arguments, as in {@code @Cacheable}. If it is true, the caller gets the
     * result but it is not recorded, so the next call runs again. For an {@code Optional} or a {@code CompletionStage},
     * {@code #result} is the value inside; callers that follow a pending stage get its value either way. If the condition
     * itself fails, the result is recorded and the caller gets that failure.
     */
    String unless() default "";

    /**
     * How long a caller waits for a key that another holds, such as {@code 10m} for a migration or {@code 0s} for not at
     * all; by default {@code extrafun.once.max-wait}.
     */
    String maxWait() default "";

    /** How long a result is kept after its body ended, such as {@code 1h} or {@code ${keys.ttl}}; by default for ever. */
    String ttl() default "";

    /**
     * Whether results go to the configured store as JSON, and so hold across restarts and nodes. If a process dies in
     * the body, the key runs again after the lease: effects outside the store's own transaction can then repeat.
     */
    boolean durable() default false;

    /**
     * Whether a rollback frees the key. Turn it off for effects that no rollback undoes, such as e-mail. A durable
     * method follows its own transaction or its caller's; any other follows only its own.
     */
    boolean joinTransaction() default true;
}
