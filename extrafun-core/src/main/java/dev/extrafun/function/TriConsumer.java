package dev.extrafun.function;

import org.jspecify.annotations.Nullable;

/** An action on three arguments. */
@FunctionalInterface
public interface TriConsumer<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> {

    /** Performs the action. */
    void accept(A a, B b, C c);
}
