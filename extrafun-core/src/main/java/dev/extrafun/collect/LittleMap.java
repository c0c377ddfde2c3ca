package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.ConcurrentModificationException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A map for few entries, which keeps keys and values in two flat arrays, in the order of insertion.
 *
 * <p>Up to 32 entries, it finds a key by comparing, and needs no object per entry. Past that it adds a hash index, so a
 * map that outgrows its purpose stays fast, though a {@code LinkedHashMap} is then smaller. Keys and values may be null.
 * Putting a key again keeps its place. Not thread-safe; iterators fail fast.
 *
 * @param <K> the keys
 * @param <V> the values
 */
public final class LittleMap<K extends @Nullable Object, V extends @Nullable Object> extends AbstractMap<K, V> {

    private static final int SCAN_LIMIT = 32;
    private static final int MIN_CAPACITY = 4;
    private static final Object[] NONE = {};

    /** Marks a removed key, so that a removal moves nothing. */
    private static final Object GAP = new Object();

    private @Nullable Object[] keys = NONE;
    private @Nullable Object[] values = NONE;
    private @Nullable Map<@Nullable Object, Integer> slotsByKey;
    private int start;
    private int end;
    private int size;
    private int changes;

    /** An empty map. */
    public LittleMap() {}

    /** A map with the entries of {@code source}, in its order. */
    public LittleMap(Map<? extends K, ? extends V> source) {
        pack(requireNonNull(source, "source").size());
        putAll(source);
    }

    /**
     * A map of each key to the value at the same index.
     *
     * @throws IllegalArgumentException if the lists differ in size, or a key repeats
     */
    public static <K extends @Nullable Object, V extends @Nullable Object> LittleMap<K, V> fromLists(
            List<? extends K> keys, List<? extends V> values) {
        if (requireNonNull(keys, "keys").size()
                != requireNonNull(values, "values").size()) {
            throw new IllegalArgumentException(
                    "keys and values must have the same size, not " + keys.size() + " and " + values.size());
        }
        LittleMap<K, V> map = new LittleMap<>();
        map.pack(keys.size());
        Iterator<? extends V> value = values.iterator();
        for (K key : keys) {
            int earlier = map.slotOf(key);
            if (earlier >= 0) {
                throw new IllegalArgumentException(
                        "keys must be distinct, but those at " + earlier + " and " + map.size + " are equal");
            }
            map.append(key, value.next());
        }
        return map;
    }

    /** An immutable copy in the same order, safe to share between threads. This map stays changeable. */
    public Map<K, V> freeze() {
        return Collections.unmodifiableMap(new LittleMap<>(this));
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return slotOf(key) >= 0;
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        int slot = slotOf(key);
        return slot < 0 ? null : valueAt(slot);
    }

    @Override
    public @Nullable V put(K key, V value) {
        int slot = slotOf(key);
        if (slot < 0) {
            append(key, value);
            return null;
        }
        V previous = valueAt(slot);
        values[slot] = value;
        return previous;
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        int slot = slotOf(key);
        if (slot < 0) {
            return null;
        }
        V previous = valueAt(slot);
        removeAt(slot);
        return previous;
    }

    @Override
    public void clear() {
        start = end = size = 0;
        pack(0);
        changes++;
    }

    @Override
    public Set<K> keySet() {
        return new View<>() {
            @Override
            K elementAt(int slot) {
                return keyAt(slot);
            }

            @Override
            int find(@Nullable Object key) {
                return slotOf(key);
            }
        };
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new View<>() {
            @Override
            Map.Entry<K, V> elementAt(int slot) {
                return new WritingEntry(keyAt(slot), valueAt(slot));
            }

            @Override
            int find(@Nullable Object candidate) {
                if (!(candidate instanceof Map.Entry<?, ?> entry)) {
                    return -1;
                }
                int slot = slotOf(entry.getKey());
                return slot >= 0 && Objects.equals(values[slot], entry.getValue()) ? slot : -1;
            }
        };
    }

    private int slotOf(@Nullable Object key) {
        if (slotsByKey != null) {
            return slotsByKey.getOrDefault(key, -1);
        }
        for (int slot = start; slot < end; slot++) {
            if (keys[slot] != GAP && Objects.equals(key, keys[slot])) {
                return slot;
            }
        }
        return -1;
    }

    private void append(K key, V value) {
        if (end == keys.length) {
            pack(Math.max(MIN_CAPACITY, 2 * size));
        }
        if (slotsByKey != null) {
            slotsByKey.put(key, end);
        }
        keys[end] = key;
        values[end++] = value;
        size++;
        changes++;
        if (slotsByKey == null && size > SCAN_LIMIT) {
            pack(keys.length);
        }
    }

    /** Returns whether the other entries moved to the slots from 0 on. */
    private boolean removeAt(int slot) {
        if (slotsByKey != null) {
            slotsByKey.remove(keys[slot]);
        }
        keys[slot] = GAP;
        values[slot] = null;
        size--;
        changes++;
        start = skipGaps(start);
        boolean mostlyGaps = end > SCAN_LIMIT && size < end / 4;
        if (mostlyGaps) {
            pack(2 * size);
        }
        return mostlyGaps;
    }

    private int skipGaps(int from) {
        int slot = from;
        while (slot < end && keys[slot] == GAP) {
            slot++;
        }
        return slot;
    }

    private void pack(int capacity) {
        @Nullable Object[] packedKeys = new Object[capacity];
        @Nullable Object[] packedValues = new Object[capacity];
        Map<@Nullable Object, Integer> index = size > SCAN_LIMIT ? new HashMap<>(capacity) : null;
        for (int from = skipGaps(start), to = 0; from < end; from = skipGaps(from + 1), to++) {
            packedKeys[to] = keys[from];
            packedValues[to] = values[from];
            if (index != null) {
                index.put(keys[from], to);
            }
        }
        keys = packedKeys;
        values = packedValues;
        slotsByKey = index;
        start = 0;
        end = size;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // a used slot holds a K, null only if K admits it
    private K keyAt(int slot) {
        return (K) keys[slot];
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // a used slot holds a V, null only if V admits it
    private V valueAt(int slot) {
        return (V) values[slot];
    }

    private abstract class View<E extends @Nullable Object> extends AbstractSet<E> {

        abstract E elementAt(int slot);

        abstract int find(@Nullable Object element);

        @Override
        public int size() {
            return size;
        }

        @Override
        public boolean contains(@Nullable Object element) {
            return find(element) >= 0;
        }

        @Override
        public boolean remove(@Nullable Object element) {
            int slot = find(element);
            if (slot >= 0) {
                removeAt(slot);
            }
            return slot >= 0;
        }

        @Override
        public Iterator<E> iterator() {
            return new Iterator<>() {
                private int expectedChanges = changes;
                private int remaining = size;
                private int next = start;
                private int last = -1;

                @Override
                public boolean hasNext() {
                    return remaining > 0;
                }

                @Override
                public E next() {
                    checkUnchanged();
                    if (!hasNext()) {
                        throw new NoSuchElementException("The map has no more entries");
                    }
                    last = skipGaps(next);
                    next = last + 1;
                    remaining--;
                    return elementAt(last);
                }

                @Override
                public void remove() {
                    if (last < 0) {
                        throw new IllegalStateException("Call next before each remove");
                    }
                    checkUnchanged();
                    if (removeAt(last)) {
                        next = size - remaining;
                    }
                    last = -1;
                    expectedChanges = changes;
                }

                private void checkUnchanged() {
                    if (changes != expectedChanges) {
                        throw new ConcurrentModificationException("The map changed during the iteration");
                    }
                }
            };
        }
    }

    private final class WritingEntry extends SimpleEntry<K, V> {

        WritingEntry(K key, V value) {
            super(key, value);
        }

        @Override
        public V setValue(V value) {
            replace(getKey(), value);
            return super.setValue(value);
        }
    }
}
