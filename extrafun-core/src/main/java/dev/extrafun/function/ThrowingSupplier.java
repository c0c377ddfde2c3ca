package dev.extrafun.function;

import org.jspecify.annotations.Nullable;

/**
 * A supplier whose checked exception reaches the caller with its own type.
 *
 * @param <T> the value
 * @param <E> what it may throw; inferred as {@code RuntimeException} for a lambda that throws nothing checked
 */
@FunctionalInterface
public interface ThrowingSupplier<T extends @Nullable Object, E extends Exception> {

    /** Computes the value. */
    T get() throws E;
}
