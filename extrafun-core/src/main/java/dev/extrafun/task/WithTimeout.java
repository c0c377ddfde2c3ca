package dev.extrafun.task;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.CompletionStage;

/**
 * Limits how long a bean's method may take; on a class, each of its methods that is not private or static. An overrun throws {@link
 * DeadlineExceededException}.
 *
 * <p>The method stays on the calling thread, with its transaction and thread-locals, unless {@link #executor} is set. A
 * body that ignores the interrupt then returns late, and fails. For a method that returns a {@link CompletionStage} the
 * limit runs until the stage completes, and an overrun fails the stage.
 *
 * <p>On a Spring Data repository it also covers the inherited methods. {@code extrafun.tasks.limits.Class.method} overrides
 * the value.
 *
 * <p>A transaction that began inside the limit and is open at the expiry rolls back. If the method has its own transaction, one step just before the commit chooses between commit and expiry. A
 * transaction that it joined is marked rollback-only on expiry. A call through {@code this} bypasses the limit.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface WithTimeout {

    /** The limit, such as {@code "2s"} or {@code "${quotes.limit}"}; by default the runner's configured one. */
    String value() default "";

    /** An executor named in the properties to run the body on, so that the caller is released on time. */
    String executor() default "";

    /** Whether an overrun interrupts the body. Without it, the body stops only at a checkpoint or through a hook. */
    boolean interrupt() default true;
}
