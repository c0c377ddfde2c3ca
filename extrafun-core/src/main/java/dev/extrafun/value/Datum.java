package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value, which may be null, or missing. It tells "known to be nothing" from "not known", as a partial update must:
 * {@code Datum.of(null)} clears a field and {@code Datum.missing()} leaves it alone. Equal by content.
 *
 * @param <T> the value
 */
public sealed interface Datum<T extends @Nullable Object> {

    /** A datum that holds {@code value}, even if that is null. */
    static <T extends @Nullable Object> Datum<T> of(T value) {
        return new Present<>(value);
    }

    /** A datum without a value. */
    static <T extends @Nullable Object> Datum<T> missing() {
        return new Missing<>();
    }

    /** Whether there is no value. */
    default boolean isMissing() {
        return this instanceof Missing;
    }

    /**
     * The value, which may be null.
     *
     * @throws NoSuchElementException if it is missing
     */
    default T notMissing() {
        if (this instanceof Present<T> present) {
            return present.value();
        }
        throw new NoSuchElementException("The datum is missing; ask isMissing() first, or use orElse");
    }

    /** The value, even if that is null, or {@code fallback} if it is missing. */
    default T orElse(T fallback) {
        return isMissing() ? fallback : notMissing();
    }

    /** Applies {@code mapper} to the value, even to null. What is missing stays missing. */
    default <R extends @Nullable Object> Datum<R> map(Function<? super T, ? extends R> mapper) {
        requireNonNull(mapper, "mapper");
        return isMissing() ? missing() : of(mapper.apply(notMissing()));
    }

    /** The case with a value. */
    record Present<T extends @Nullable Object>(T value) implements Datum<T> {}

    /** The case without a value. */
    record Missing<T extends @Nullable Object>() implements Datum<T> {}
}
