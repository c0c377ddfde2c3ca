package dev.extrafun.value;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A box whose content can be replaced: one changeable field of a record, or a variable that a lambda can assign.
 *
 * <p>Boxes are equal when their contents are, so do not change one that serves as a map's key. Not thread-safe; between
 * threads, use {@link java.util.concurrent.atomic.AtomicReference}.
 *
 * @param <T> the content, which may be null
 */
public final class Mutable<T extends @Nullable Object> implements Supplier<T> {

    private T value;

    private Mutable(T value) {
        this.value = value;
    }

    /** A new box that holds {@code value}. */
    public static <T extends @Nullable Object> Mutable<T> of(T value) {
        return new Mutable<>(value);
    }

    /** The content. */
    @Override
    public T get() {
        return value;
    }

    /** Replaces the content. */
    public void set(T value) {
        this.value = value;
    }

    /** Replaces the content with what {@code change} makes of it, and returns that. If it throws, the content stays. */
    public T update(UnaryOperator<T> change) {
        value = requireNonNull(change, "change").apply(value);
        return value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Mutable<?> box && Objects.equals(value, box.value);
    }

    @Override
    public int hashCode() {
        return Objects.hashCode(value);
    }

    @Override
    public String toString() {
        return "Mutable[" + value + "]";
    }
}
