package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import dev.extrafun.function.TriFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.RandomAccess;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/**
 * Helpers for lists and other sequences. Indexes count from 0, and elements may be null. Each call takes at most linear
 * time, on a {@code LinkedList} too, and one that throws leaves the list as it was.
 */
@SuppressWarnings("varargs") // the generic arrays are only read
public final class Sequences {

    private Sequences() {}

    /** The index of the first element that equals {@code element}, or matches it by the {@link Match options}; or -1. */
    @SafeVarargs
    public static <T extends @Nullable Object> int indexOf(
            List<T> list, @Nullable Object element, Match<T>... options) {
        return Match.indexOf(requireNonNull(list, "list"), element, Arrays.asList(requireNonNull(options, "options")));
    }

    /**
     * Removes and returns the first element. An {@code ArrayList} then moves all others, so keep a long queue in a {@code
     * LinkedList} or an {@code ArrayDeque}.
     *
     * @throws NoSuchElementException if the list is empty
     */
    public static <T extends @Nullable Object> T shift(List<T> list) {
        if (requireNonNull(list, "list").isEmpty()) {
            throw new NoSuchElementException("list is empty, so there is nothing to shift");
        }
        try {
            return list.remove(0);
        } catch (UnsupportedOperationException e) {
            throw fixedSize(e);
        }
    }

    /** Inserts {@code element} at the front, and returns the same list. */
    public static <T extends @Nullable Object> List<T> unshift(List<T> list, T element) {
        return add(requireNonNull(list, "list"), 0, element);
    }

    /**
     * Inserts {@code element} before the first match of {@code anchor}, as {@link #indexOf} finds it, and returns the
     * same list.
     *
     * @throws NoSuchElementException if nothing matches
     */
    @SafeVarargs
    public static <T extends @Nullable Object> List<T> insertBefore(
            List<T> list, T element, @Nullable Object anchor, Match<T>... options) {
        return insert(list, element, indexOf(list, anchor, options), 0);
    }

    /** As {@link #insertBefore}, but after the first match. */
    @SafeVarargs
    public static <T extends @Nullable Object> List<T> insertAfter(
            List<T> list, T element, @Nullable Object anchor, Match<T>... options) {
        return insert(list, element, indexOf(list, anchor, options), 1);
    }

    private static <T extends @Nullable Object> List<T> insert(List<T> list, T element, int anchorIndex, int distance) {
        if (anchorIndex < 0) {
            throw new NoSuchElementException("anchor matches no element of the list, so nothing was inserted");
        }
        return add(list, anchorIndex + distance, element);
    }

    private static <T extends @Nullable Object> List<T> add(List<T> list, int index, T element) {
        try {
            list.add(index, element);
        } catch (UnsupportedOperationException e) {
            throw fixedSize(e);
        }
        return list;
    }

    /** The JDK's own exception has no message. */
    private static UnsupportedOperationException fixedSize(UnsupportedOperationException cause) {
        return new UnsupportedOperationException(
                "list cannot grow or shrink; pass one that can, such as new ArrayList<>(list)", cause);
    }

    /** Sorts the items into two unmodifiable lists, in one pass that keeps their order. */
    public static <T extends @Nullable Object> Split<T> split(Predicate<? super T> predicate, Iterable<T> items) {
        requireNonNull(predicate, "predicate");
        List<T> matching = new ArrayList<>();
        List<T> rest = new ArrayList<>();
        for (T item : requireNonNull(items, "items")) {
            (predicate.test(item) ? matching : rest).add(item);
        }
        return new Split<>(Collections.unmodifiableList(matching), Collections.unmodifiableList(rest));
    }

    /**
     * Removes the elements that satisfy {@code predicate}, and returns them in a new list, in order. Each element is
     * tested once, before any is removed.
     */
    public static <T extends @Nullable Object> List<T> extract(List<T> list, Predicate<? super T> predicate) {
        requireNonNull(list, "list");
        requireNonNull(predicate, "predicate");
        return extract(list, list.stream().map(predicate::test).toList());
    }

    /** As {@link #extract(List, List)}, with the flags in an array. */
    public static <T extends @Nullable Object> List<T> extract(List<T> list, boolean[] flags) {
        return extract(list, new PrimitiveArrayView<Boolean>(requireNonNull(flags, "flags")));
    }

    /**
     * Removes the elements whose flag is true, and returns them in a new list, in order.
     *
     * @throws IllegalArgumentException unless there is one flag for each element
     */
    public static <T extends @Nullable Object> List<T> extract(List<T> list, List<Boolean> flags) {
        requireNonNull(list, "list");
        List<Boolean> snapshot = new ArrayList<>(requireNonNull(flags, "flags"));
        if (snapshot.size() != list.size() || snapshot.contains(null)) {
            throw new IllegalArgumentException("flags must hold true or false for each of the list's " + list.size()
                    + " elements, but has " + (snapshot.contains(null) ? "a null" : snapshot.size()));
        }
        List<T> extracted = new ArrayList<>();
        Iterator<Boolean> flag = snapshot.iterator();
        try {
            // removeIf closes all gaps in one pass, where removing by index would take quadratic time.
            list.removeIf(element -> flag.next() && extracted.add(element));
        } catch (UnsupportedOperationException e) {
            throw fixedSize(e);
        }
        return extracted;
    }

    /**
     * Any value as a list with fast access by index.
     *
     * <ul>
     *   <li>A {@link RandomAccess} list comes back itself.
     *   <li>An array of any type comes back as a view that writes through.
     *   <li>Another iterable, a map's entries, an iterator or a stream is read to its end, into a new list. A {@code
     *       Path} is an iterable of its names.
     *   <li>All else, including a string and null, becomes an immutable list of that one value.
     * </ul>
     */
    public static List<?> indexed(@Nullable Object value) {
        return indexed(iterable(value));
    }

    /** {@link #indexed(Object)} with the element type kept. */
    public static <T extends @Nullable Object> List<T> indexed(Iterable<T> items) {
        if (items instanceof List<T> list && items instanceof RandomAccess) {
            return list;
        }
        return indexed(requireNonNull(items, "items").iterator());
    }

    /** {@link #indexed(Object)} with the element type kept. */
    public static <T extends @Nullable Object> List<T> indexed(T[] items) {
        return Arrays.asList(requireNonNull(items, "items"));
    }

    /** {@link #indexed(Object)} with the element type kept. */
    public static <T extends @Nullable Object> List<T> indexed(Iterator<T> items) {
        List<T> list = new ArrayList<>();
        requireNonNull(items, "items").forEachRemaining(list::add);
        return list;
    }

    /** {@link #indexed(Object)} with the element type kept. The stream is not closed. */
    public static <T extends @Nullable Object> List<T> indexed(BaseStream<T, ?> items) {
        return indexed(requireNonNull(items, "items").iterator());
    }

    /** {@link #indexed(Object)} with the entry type kept. The entries are snapshots. */
    public static <K extends @Nullable Object, V extends @Nullable Object> List<Map.Entry<K, V>> indexed(
            Map<K, V> map) {
        return indexed(Iterables.entries(requireNonNull(map, "map")));
    }

    /**
     * Any value as an iterable, without reading it. An iterable comes back itself, an array as a view, and a map as
     * snapshots of its entries. An iterator or a stream gives an iterable for one use, which refuses a second with an
     * {@link IllegalStateException}. All else, including a string and null, is a single value.
     */
    public static Iterable<?> iterable(@Nullable Object value) {
        Iterable<?> elements = Iterables.elementsOf(value);
        return elements != null ? elements : Collections.singletonList(value);
    }

    /** {@link #iterable(Object)} with the element type kept. */
    public static <T extends @Nullable Object> Iterable<T> iterable(Iterable<T> items) {
        return requireNonNull(items, "items");
    }

    /** {@link #iterable(Object)} with the element type kept. */
    public static <T extends @Nullable Object> Iterable<T> iterable(T[] items) {
        return indexed(items);
    }

    /** {@link #iterable(Object)} with the element type kept. */
    public static <T extends @Nullable Object> Iterable<T> iterable(Iterator<T> items) {
        requireNonNull(items, "items");
        return Iterables.once(() -> items);
    }

    /** {@link #iterable(Object)} with the element type kept. The stream is not closed. */
    public static <T extends @Nullable Object> Iterable<T> iterable(BaseStream<T, ?> items) {
        return Iterables.once(requireNonNull(items, "items")::iterator);
    }

    /**
     * True for an iterable, an array, a map, an iterator and a stream, none of which is consumed; and for a number, which
     * counts as a sequence of itself. False for all else, including a string and null.
     */
    public static boolean isIterable(@Nullable Object value) {
        return value instanceof Number || Iterables.elementsOf(value) != null;
    }

    /**
     * An immutable copy of {@code items}.
     *
     * @throws IllegalArgumentException if there are fewer than {@code count}, or {@code count} is negative
     */
    public static <T extends @Nullable Object> List<T> atLeast(int count, Iterable<? extends T> items) {
        if (count < 0) {
            throw new IllegalArgumentException("count must be 0 or more, not " + count);
        }
        List<T> copy = new ArrayList<>();
        requireNonNull(items, "items").forEach(copy::add);
        if (copy.size() < count) {
            throw new IllegalArgumentException("items must number at least " + count + ", not " + copy.size());
        }
        return Collections.unmodifiableList(copy);
    }

    /** As {@link #atLeast(int, Iterable)}, for items given one by one. */
    @SafeVarargs
    public static <T extends @Nullable Object> List<T> atLeast(int count, T... items) {
        return atLeast(count, indexed(items));
    }

    /** Maps lazily: {@code function} runs when an element is asked for, anew in each iteration. */
    public static <A extends @Nullable Object, R extends @Nullable Object> Iterable<R> lmap(
            Function<? super A, ? extends R> function, Iterable<A> items) {
        requireNonNull(function, "function");
        requireNonNull(items, "items");
        return () -> {
            Iterator<A> a = items.iterator();
            return Iterables.zip(() -> function.apply(a.next()), a);
        };
    }

    /** Maps two iterables lazily, side by side, and ends with the shorter. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> Iterable<R> lmap(
            BiFunction<? super A, ? super B, ? extends R> function, Iterable<A> first, Iterable<B> second) {
        requireNonNull(function, "function");
        requireNonNull(first, "first");
        requireNonNull(second, "second");
        return () -> {
            Iterator<A> a = first.iterator();
            Iterator<B> b = second.iterator();
            return Iterables.zip(() -> function.apply(a.next(), b.next()), a, b);
        };
    }

    /** Maps three iterables lazily, side by side, and ends with the shortest. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object>
            Iterable<R> lmap(
                    TriFunction<? super A, ? super B, ? super C, ? extends R> function,
                    Iterable<A> first,
                    Iterable<B> second,
                    Iterable<C> third) {
        requireNonNull(function, "function");
        requireNonNull(first, "first");
        requireNonNull(second, "second");
        requireNonNull(third, "third");
        return () -> {
            Iterator<A> a = first.iterator();
            Iterator<B> b = second.iterator();
            Iterator<C> c = third.iterator();
            return Iterables.zip(() -> function.apply(a.next(), b.next(), c.next()), a, b, c);
        };
    }

    /**
     * The lists end to end, without copying. The view shows every later change of theirs, and {@code set}, {@code sort}
     * and {@code replaceAll} write through. It cannot add or remove: do that on the lists themselves. Access by index
     * takes a step for each list before the element. If lists overlap, the later write to an element wins.
     */
    @SafeVarargs
    public static <T extends @Nullable Object> List<T> concatView(List<T>... lists) {
        List<List<T>> parts = new ArrayList<>(Arrays.asList(requireNonNull(lists, "lists")));
        parts.forEach(part -> requireNonNull(part, "lists contains null"));
        return new ConcatView<>(parts);
    }

    /**
     * The narrowest type of which every value is an instance: {@code Number} for 1 and 2.5. Nulls are skipped, and no
     * values give {@code Object}.
     *
     * <p>That is the nearest common superclass. Where this is only {@code Object}, {@code Record} or {@code Enum}, and
     * one shared interface is narrower than all others, it is that interface. {@code Comparable}, {@code Serializable}
     * and the JDK's other markers do not count.
     */
    public static Class<?> commonType(Iterable<?> values) {
        return CommonType.ofValues(requireNonNull(values, "values"));
    }

    /** As {@link #commonType(Iterable)}, for values given one by one. */
    public static Class<?> commonType(@Nullable Object... values) {
        return commonType(Arrays.asList(requireNonNull(values, "values")));
    }
}
