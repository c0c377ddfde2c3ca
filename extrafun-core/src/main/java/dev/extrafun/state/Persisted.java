package dev.extrafun.state;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives the name and version of a {@link Storable} or {@link Restorable} bean's state. It is optional, and stands on
 * the bean's class or on its {@code @Bean} method, which wins.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Persisted {

    /** The name of the state, unique in the application. By default the bean's name, so that renaming it starts afresh. */
    String name() default "";

    /**
     * The version of the state's shape, from 1. Raise it when old JSON no longer fits, and override {@link
     * Restorable#migrate}.
     */
    int version() default 1;
}
