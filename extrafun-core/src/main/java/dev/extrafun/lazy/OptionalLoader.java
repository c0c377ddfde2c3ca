package dev.extrafun.lazy;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a bean's method as the loader of a lazy value. It is called through the bean's proxy, so {@code @Transactional} and
 * other advice apply.
 *
 * <p>Without parameters it publishes one {@link LazyOptional} of its return type, injectable by type or with the id as
 * qualifier. With one parameter it is served per key by {@link OptionalResolver}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OptionalLoader {

    /** The value's id, unique in the application, and its key under {@code extrafun.optionals.loaders}. */
    String value();
}
