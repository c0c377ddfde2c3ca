package dev.extrafun.function;

import org.jspecify.annotations.Nullable;

/** A predicate of three arguments. */
@FunctionalInterface
public interface TriPredicate<A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object> {

    /** Whether the arguments satisfy the predicate. */
    boolean test(A a, B b, C c);
}
