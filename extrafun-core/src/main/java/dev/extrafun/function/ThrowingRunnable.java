package dev.extrafun.function;

/**
 * An action whose checked exception reaches the caller with its own type.
 *
 * @param <E> what it may throw; inferred as {@code RuntimeException} for a lambda that throws nothing checked
 */
@FunctionalInterface
public interface ThrowingRunnable<E extends Exception> {

    /** Performs the action. */
    void run() throws E;
}
