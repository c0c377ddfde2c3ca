package dev.extrafun.function;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes functions from other functions. {@code curry} binds leading arguments and {@code curryLast} trailing ones; what
 * comes back takes the others, in their order. Bound arguments may be null, and are kept by reference. The original
 * function runs anew on every call.
 *
 * <p>For a method whose overloads differ in the number of parameters, such as {@code Integer.parseInt}, the compiler may
 * need a lambda in place of the method reference.
 */
public final class Functions {

    private Functions() {}

    /** The opposite of a predicate of one argument. */
    public static <A extends @Nullable Object> Predicate<A> negate(Predicate<? super A> predicate) {
        requireNonNull(predicate, "predicate");
        return a -> !predicate.test(a);
    }

    /** The opposite of a predicate of two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object> BiPredicate<A, B> negate(
            BiPredicate<? super A, ? super B> predicate) {
        requireNonNull(predicate, "predicate");
        return (a, b) -> !predicate.test(a, b);
    }

    /** The opposite of a predicate of three arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, C extends @Nullable Object>
            TriPredicate<A, B, C> negate(TriPredicate<? super A, ? super B, ? super C> predicate) {
        requireNonNull(predicate, "predicate");
        return (a, b, c) -> !predicate.test(a, b, c);
    }

    /** Binds the only argument. */
    public static <A extends @Nullable Object, R extends @Nullable Object> Supplier<R> curry(
            Function<A, R> function, A a) {
        requireNonNull(function, "function");
        return () -> function.apply(a);
    }

    /** Binds the first of two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Function<B, R> curry(BiFunction<A, B, R> function, A a) {
        requireNonNull(function, "function");
        return b -> function.apply(a, b);
    }

    /** Binds both arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Supplier<R> curry(BiFunction<A, B, R> function, A a, B b) {
        requireNonNull(function, "function");
        return () -> function.apply(a, b);
    }

    /** Binds the first of three arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            BiFunction<B, C, R> curry(TriFunction<A, B, C, R> function, A a) {
        requireNonNull(function, "function");
        return (b, c) -> function.apply(a, b, c);
    }

    /** Binds the first two of three arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Function<C, R> curry(TriFunction<A, B, C, R> function, A a, B b) {
        requireNonNull(function, "function");
        return c -> function.apply(a, b, c);
    }

    /** Binds all three arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Supplier<R> curry(TriFunction<A, B, C, R> function, A a, B b, C c) {
        requireNonNull(function, "function");
        return () -> function.apply(a, b, c);
    }

    /** Binds the first of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            TriFunction<B, C, D, R> curry(QuadFunction<A, B, C, D, R> function, A a) {
        requireNonNull(function, "function");
        return (b, c, d) -> function.apply(a, b, c, d);
    }

    /** Binds the first two of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            BiFunction<C, D, R> curry(QuadFunction<A, B, C, D, R> function, A a, B b) {
        requireNonNull(function, "function");
        return (c, d) -> function.apply(a, b, c, d);
    }

    /** Binds the first three of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Function<D, R> curry(QuadFunction<A, B, C, D, R> function, A a, B b, C c) {
        requireNonNull(function, "function");
        return d -> function.apply(a, b, c, d);
    }

    /** Binds all four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Supplier<R> curry(QuadFunction<A, B, C, D, R> function, A a, B b, C c, D d) {
        requireNonNull(function, "function");
        return () -> function.apply(a, b, c, d);
    }

    /** Binds the last of two arguments. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object>
            Function<A, R> curryLast(BiFunction<A, B, R> function, B b) {
        requireNonNull(function, "function");
        return a -> function.apply(a, b);
    }

    /** Binds the last of three arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            BiFunction<A, B, R> curryLast(TriFunction<A, B, C, R> function, C c) {
        requireNonNull(function, "function");
        return (a, b) -> function.apply(a, b, c);
    }

    /** Binds the last two of three arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Function<A, R> curryLast(TriFunction<A, B, C, R> function, B b, C c) {
        requireNonNull(function, "function");
        return a -> function.apply(a, b, c);
    }

    /** Binds the last of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            TriFunction<A, B, C, R> curryLast(QuadFunction<A, B, C, D, R> function, D d) {
        requireNonNull(function, "function");
        return (a, b, c) -> function.apply(a, b, c, d);
    }

    /** Binds the last two of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            BiFunction<A, B, R> curryLast(QuadFunction<A, B, C, D, R> function, C c, D d) {
        requireNonNull(function, "function");
        return (a, b) -> function.apply(a, b, c, d);
    }

    /** Binds the last three of four arguments. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object>
            Function<A, R> curryLast(QuadFunction<A, B, C, D, R> function, B b, C c, D d) {
        requireNonNull(function, "function");
        return a -> function.apply(a, b, c, d);
    }

    /**
     * Binds parameters of a method by their names, wherever they stand. The method may be inherited or private, and its
     * class must be compiled with {@code -parameters}, as Spring Boot's build plugins arrange.
     *
     * @param target the object to call the method on, or the {@code Class} of a static method
     * @param arguments values by parameter name; the map is copied
     * @throws IllegalArgumentException unless exactly one method of that name takes these arguments
     */
    public static CurriedMethod<@Nullable Object> curryByName(
            Object target, String methodName, Map<String, ?> arguments) {
        requireNonNull(target, "target");
        requireNonNull(methodName, "methodName");
        requireNonNull(arguments, "arguments");
        return CurriedMethod.find(target, methodName, arguments);
    }

    /**
     * As {@link #curryByName(Object, String, Map)}, for one of several overloads.
     *
     * @param target the object to call the method on; ignored for a static method
     */
    public static CurriedMethod<@Nullable Object> curryByName(
            @Nullable Object target, Method method, Map<String, ?> arguments) {
        requireNonNull(method, "method");
        requireNonNull(arguments, "arguments");
        return CurriedMethod.of(target, method, arguments);
    }
}
