package dev.extrafun.function;

import org.jspecify.annotations.Nullable;

/** A function of three arguments. */
@FunctionalInterface
public interface TriFunction<
        A extends @Nullable Object,
        B extends @Nullable Object,
        C extends @Nullable Object,
        R extends @Nullable Object> {

    /** Computes the result. */
    R apply(A a, B b, C c);
}
