package dev.extrafun.function;

import static java.util.Objects.requireNonNull;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Leading arguments, bound once for calls of several functions of up to three parameters. Immutable.
 *
 * <pre>{@code
 * Curry.of(out, "ERROR").run(Report::line, "disk full").run(Report::line, 42);
 * }</pre>
 *
 * @param <A> the bound argument
 */
public final class Curry<A extends @Nullable Object> {

    private final A first;

    private Curry(A first) {
        this.first = first;
    }

    /** Binds one argument, which may be null. */
    public static <A extends @Nullable Object> Curry<A> of(A first) {
        return new Curry<>(first);
    }

    /** Binds two arguments, which may be null. */
    public static <A extends @Nullable Object, B extends @Nullable Object> Two<A, B> of(A first, B second) {
        return new Two<>(first, second);
    }

    /** Calls a function with the bound argument. */
    public <R extends @Nullable Object> R call(Function<? super A, R> function) {
        return requireNonNull(function, "function").apply(first);
    }

    /** Calls a function with the bound argument and one more. */
    public <X extends @Nullable Object, R extends @Nullable Object> R call(BiFunction<? super A, X, R> function, X x) {
        return requireNonNull(function, "function").apply(first, x);
    }

    /** Calls a function with the bound argument and two more. */
    public <X extends @Nullable Object, Y extends @Nullable Object, R extends @Nullable Object> R call(
            TriFunction<? super A, X, Y, R> function, X x, Y y) {
        return requireNonNull(function, "function").apply(first, x, y);
    }

    /** Runs an action with the bound argument, and returns this for the next. */
    public Curry<A> run(Consumer<? super A> action) {
        requireNonNull(action, "action").accept(first);
        return this;
    }

    /** Runs an action with the bound argument and one more, and returns this for the next. */
    public <X extends @Nullable Object> Curry<A> run(BiConsumer<? super A, X> action, X x) {
        requireNonNull(action, "action").accept(first, x);
        return this;
    }

    /** Runs an action with the bound argument and two more, and returns this for the next. */
    public <X extends @Nullable Object, Y extends @Nullable Object> Curry<A> run(
            TriConsumer<? super A, X, Y> action, X x, Y y) {
        requireNonNull(action, "action").accept(first, x, y);
        return this;
    }

    /** Two bound arguments. */
    public static final class Two<A extends @Nullable Object, B extends @Nullable Object> {

        private final A first;
        private final B second;

        private Two(A first, B second) {
            this.first = first;
            this.second = second;
        }

        /** Calls a function with the bound arguments. */
        public <R extends @Nullable Object> R call(BiFunction<? super A, ? super B, R> function) {
            return requireNonNull(function, "function").apply(first, second);
        }

        /** Calls a function with the bound arguments and one more. */
        public <X extends @Nullable Object, R extends @Nullable Object> R call(
                TriFunction<? super A, ? super B, X, R> function, X x) {
            return requireNonNull(function, "function").apply(first, second, x);
        }

        /** Runs an action with the bound arguments, and returns this for the next. */
        public Two<A, B> run(BiConsumer<? super A, ? super B> action) {
            requireNonNull(action, "action").accept(first, second);
            return this;
        }

        /** Runs an action with the bound arguments and one more, and returns this for the next. */
        public <X extends @Nullable Object> Two<A, B> run(TriConsumer<? super A, ? super B, X> action, X x) {
            requireNonNull(action, "action").accept(first, second, x);
            return this;
        }
    }
}
