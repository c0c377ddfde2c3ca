package dev.extrafun.function;

import org.jspecify.annotations.Nullable;

/** A function of four arguments. */
@FunctionalInterface
public interface QuadFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        D extends @Nullable Object,
        R extends @Nullable Object> {

    /** Computes the result. */
    R apply(A a, B b, C c, D d);
}
