package dev.extrafun.control;

import static java.util.Objects.requireNonNull;

import dev.extrafun.function.ThrowingSupplier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Try-with-resources as an expression, and for any number of resources.
 *
 * <p>Resources open in order and close in reverse, each once, also when a later one fails to open. The first failure is
 * thrown, and further ones are attached to it as suppressed. What an opener or the body throws keeps its type. A checked
 * exception from {@code close} alone arrives as a {@link CloseFailedException}, so that callers need not catch {@code
 * Exception}. An opener must not return null; for a resource that is open already, pass {@code () -> resource}.
 */
public final class Resources {

    private Resources() {}

    /** Opens a resource, and returns what {@code body} makes of it. */
    public static <A extends AutoCloseable, R extends @Nullable Object, E extends Exception> R with(
            ThrowingSupplier<A, ? extends E> opener, Body<A, R, E> body) throws E {
        requireNonNull(opener, "opener");
        requireNonNull(body, "body");
        return OpenResources.<R, E>closeAfter(open -> body.apply(open.add(opener.get())));
    }

    /** Opens a resource for a body without a result. */
    public static <A extends AutoCloseable, E extends Exception> void runWith(
            ThrowingSupplier<A, ? extends E> opener, Action<A, E> body) throws E {
        requireNonNull(body, "body");
        Resources.<A, Boolean, E>with(opener, a -> {
            body.accept(a);
            return true;
        });
    }

    /** Opens two resources, and returns what {@code body} makes of them. */
    public static <A extends AutoCloseable, B extends AutoCloseable, R extends @Nullable Object, E extends Exception>
            R with(
                    ThrowingSupplier<A, ? extends E> first,
                    ThrowingSupplier<B, ? extends E> second,
                    Body2<A, B, R, E> body)
                    throws E {
        requireNonNull(first, "first");
        requireNonNull(second, "second");
        requireNonNull(body, "body");
        return OpenResources.<R, E>closeAfter(open -> body.apply(open.add(first.get()), open.add(second.get())));
    }

    /** Opens two resources for a body without a result. */
    public static <A extends AutoCloseable, B extends AutoCloseable, E extends Exception> void runWith(
            ThrowingSupplier<A, ? extends E> first, ThrowingSupplier<B, ? extends E> second, Action2<A, B, E> body)
            throws E {
        requireNonNull(body, "body");
        Resources.<A, B, Boolean, E>with(first, second, (a, b) -> {
            body.accept(a, b);
            return true;
        });
    }

    /** Opens three resources, and returns what {@code body} makes of them. */
    public static <
                    A extends AutoCloseable,
                    B extends AutoCloseable,
                    C extends AutoCloseable,
                    R extends @Nullable Object,
                    E extends Exception>
            R with(
                    ThrowingSupplier<A, ? extends E> first,
                    ThrowingSupplier<B, ? extends E> second,
                    ThrowingSupplier<C, ? extends E> third,
                    Body3<A, B, C, R, E> body)
                    throws E {
        requireNonNull(first, "first");
        requireNonNull(second, "second");
        requireNonNull(third, "third");
        requireNonNull(body, "body");
        return OpenResources.<R, E>closeAfter(
                open -> body.apply(open.add(first.get()), open.add(second.get()), open.add(third.get())));
    }

    /** Opens three resources for a body without a result. */
    public static <A extends AutoCloseable, B extends AutoCloseable, C extends AutoCloseable, E extends Exception>
            void runWith(
                    ThrowingSupplier<A, ? extends E> first,
                    ThrowingSupplier<B, ? extends E> second,
                    ThrowingSupplier<C, ? extends E> third,
                    Action3<A, B, C, E> body)
                    throws E {
        requireNonNull(body, "body");
        Resources.<A, B, C, Boolean, E>with(first, second, third, (a, b, c) -> {
            body.accept(a, b, c);
            return true;
        });
    }

    /**
     * Opens a resource for each source, and returns what {@code body} makes of the unmodifiable list of them: {@code
     * with(paths, Files::newBufferedReader, readers -> merge(readers))}.
     */
    public static <S, A extends AutoCloseable, R extends @Nullable Object, E extends Exception> R with(
            Iterable<S> sources, Body<S, A, E> opener, Body<List<A>, R, E> body) throws E {
        requireNonNull(sources, "sources");
        requireNonNull(opener, "opener");
        requireNonNull(body, "body");
        return OpenResources.<R, E>closeAfter(open -> {
            List<A> resources = new ArrayList<>();
            for (S source : sources) {
                resources.add(open.add(opener.apply(source)));
            }
            return body.apply(Collections.unmodifiableList(resources));
        });
    }

    /** Opens a resource for each source, for a body without a result. */
    public static <S, A extends AutoCloseable, E extends Exception> void runWith(
            Iterable<S> sources, Body<S, A, E> opener, Action<List<A>, E> body) throws E {
        requireNonNull(body, "body");
        Resources.<S, A, Boolean, E>with(sources, opener, resources -> {
            body.accept(resources);
            return true;
        });
    }

    /** A function of one argument that may throw {@code E}. */
    @FunctionalInterface
    public interface Body<A, R extends @Nullable Object, E extends Exception> {

        /** Computes the result. */
        R apply(A a) throws E;
    }

    /** A function of two arguments that may throw {@code E}. */
    @FunctionalInterface
    public interface Body2<A, B, R extends @Nullable Object, E extends Exception> {

        /** Computes the result. */
        R apply(A a, B b) throws E;
    }

    /** A function of three arguments that may throw {@code E}. */
    @FunctionalInterface
    public interface Body3<A, B, C, R extends @Nullable Object, E extends Exception> {

        /** Computes the result. */
        R apply(A a, B b, C c) throws E;
    }

    /** An action on one argument that may throw {@code E}. */
    @FunctionalInterface
    public interface Action<A, E extends Exception> {

        /** Performs the action. */
        void accept(A a) throws E;
    }

    /** An action on two arguments that may throw {@code E}. */
    @FunctionalInterface
    public interface Action2<A, B, E extends Exception> {

        /** Performs the action. */
        void accept(A a, B b) throws E;
    }

    /** An action on three arguments that may throw {@code E}. */
    @FunctionalInterface
    public interface Action3<A, B, C, E extends Exception> {

        /** Performs the action. */
        void accept(A a, B b, C c) throws E;
    }
}
