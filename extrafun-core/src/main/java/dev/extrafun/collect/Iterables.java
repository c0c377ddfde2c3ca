package dev.extrafun.collect;

import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** Adapters from Java's many kinds of sequence to {@link Iterable}. */
final class Iterables {

    private Iterables() {}

    /** The elements of {@code value}, not yet read; or null if it is a single value. */
    static @Nullable Iterable<?> elementsOf(@Nullable Object value) {
        if (value instanceof Iterable<?> iterable) {
            return iterable;
        }
        if (value instanceof Object[] array) {
            return Arrays.asList(array);
        }
        if (value instanceof Map<?, ?> map) {
            return entries(map);
        }
        if (value instanceof Iterator<?> iterator) {
            return Sequences.iterable(iterator);
        }
        if (value instanceof BaseStream<?, ?> stream) {
            return Sequences.iterable(stream);
        }
        return value != null && value.getClass().isArray() ? new PrimitiveArrayView<>(value) : null;
    }

    /** Snapshots, since a map's own entries are valid only during the iteration. */
    static <K extends @Nullable Object, V extends @Nullable Object> Iterable<Map.Entry<K, V>> entries(Map<K, V> map) {
        return Sequences.lmap(entry -> new SimpleImmutableEntry<>(entry), map.entrySet());
    }

    static <T extends @Nullable Object> Iterable<T> once(Supplier<Iterator<T>> source) {
        AtomicBoolean used = new AtomicBoolean();
        return () -> {
            if (used.getAndSet(true)) {
                throw new IllegalStateException(
                        "An iterator or a stream can be iterated only once; use indexed to keep its elements");
            }
            return source.get();
        };
    }

    /** Calls {@code next} for as long as every source has an element. */
    static <R extends @Nullable Object> Iterator<R> zip(Supplier<R> next, Iterator<?>... sources) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                for (Iterator<?> source : sources) {
                    if (!source.hasNext()) {
                        return false;
                    }
                }
                return true;
            }

            @Override
            public R next() {
                if (!hasNext()) {
                    throw new NoSuchElementException("The iteration has ended");
                }
                return next.get();
            }
        };
    }
}
