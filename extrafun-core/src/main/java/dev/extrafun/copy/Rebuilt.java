package dev.extrafun.copy;

import dev.extrafun.collect.LittleMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;

/** Copies of collections and maps that cannot copy themselves, in the nearest class that the JDK has. */
@SuppressWarnings("JdkObsolete") // LinkedList is the JDK's only deque that takes null
final class Rebuilt {

    private Rebuilt() {}

    static boolean knows(Object source) {
        return source.getClass().getClassLoader() == null || source instanceof LittleMap;
    }

    static Object copyOf(Object source) {
        String name = source.getClass().getName();
        // The copy must be thread-safe if the source is, and a set from Collections.newSetFromMap may be.
        if (!name.startsWith("java.util.Collections$Synchronized")
                && !name.equals("java.util.Collections$SetFromMap")) {
            return plainCopyOf(source);
        }
        synchronized (source) {
            return synchronize(plainCopyOf(source));
        }
    }

    private static Object plainCopyOf(Object source) {
        if (source instanceof Map<?, ?> map) {
            return copyOfMap(map);
        }
        if (source instanceof Set<?> set) {
            return copyOfSet(set);
        }
        if (source instanceof BlockingQueue<?> queue) {
            return copyOfBlockingQueue(queue);
        }
        if (source instanceof ConcurrentLinkedQueue<?> queue) {
            return new ConcurrentLinkedQueue<>(queue);
        }
        if (source instanceof ConcurrentLinkedDeque<?> deque) {
            return new ConcurrentLinkedDeque<>(deque);
        }
        if (source instanceof PriorityQueue<?> queue) {
            return new PriorityQueue<>(queue);
        }
        if (source.getClass().getName().equals("java.util.Collections$AsLIFOQueue")) {
            return Collections.asLifoQueue(new LinkedList<>((Queue<?>) source));
        }
        return source instanceof Queue<?> queue ? new LinkedList<>(queue) : new ArrayList<>((Collection<?>) source);
    }

    @SuppressWarnings("IdentityHashMapUsage") // only for a source that compares by identity itself
    private static <K, V> Map<K, V> copyOfMap(Map<K, V> source) {
        if (source instanceof SortedMap<K, V> sorted) {
            return source instanceof ConcurrentNavigableMap
                    ? new ConcurrentSkipListMap<>(sorted)
                    : new TreeMap<>(sorted);
        }
        if (source instanceof ConcurrentMap) {
            return new ConcurrentHashMap<>(source);
        }
        if (source instanceof WeakHashMap) {
            return new WeakHashMap<>(source);
        }
        if (source instanceof LittleMap) {
            return new LittleMap<>(source);
        }
        Spliterator<K> keys = source.keySet().spliterator();
        if (isSorted(keys)) {
            Map<K, V> sorted = new TreeMap<>(keys.getComparator());
            sorted.putAll(source);
            return sorted;
        }
        Map<K, V> copy = new LinkedHashMap<>(source);
        // If the copy has fewer entries, the source held equal keys, and so compares them by identity.
        return copy.size() < source.size() ? new IdentityHashMap<>(source) : copy;
    }

    private static <E> Set<E> copyOfSet(Set<E> source) {
        if (source instanceof SortedSet<E> sorted) {
            return new TreeSet<>(sorted);
        }
        if (source instanceof CopyOnWriteArraySet) {
            return new CopyOnWriteArraySet<>(source);
        }
        Spliterator<E> order = source.spliterator();
        if (isSorted(order)) {
            Set<E> sorted = new TreeSet<>(order.getComparator());
            sorted.addAll(source);
            return sorted;
        }
        List<E> elements = new ArrayList<>(source);
        Set<E> copy =
                source instanceof ConcurrentHashMap.KeySetView ? ConcurrentHashMap.newKeySet() : new LinkedHashSet<>();
        copy.addAll(elements);
        if (copy.size() < elements.size() && !(source instanceof ConcurrentHashMap.KeySetView)) {
            copy = Collections.newSetFromMap(new IdentityHashMap<>());
            copy.addAll(elements);
        }
        return copy;
    }

    /** A wrapper such as {@code synchronizedMap} hides that its content is sorted, but hands out its spliterator. */
    private static boolean isSorted(Spliterator<?> elements) {
        return elements.hasCharacteristics(Spliterator.SORTED);
    }

    private static <E> BlockingQueue<?> copyOfBlockingQueue(BlockingQueue<E> source) {
        if (source instanceof PriorityBlockingQueue) {
            return new PriorityBlockingQueue<>(source);
        }
        if (source instanceof LinkedTransferQueue) {
            return new LinkedTransferQueue<>(source);
        }
        if (source instanceof SynchronousQueue) {
            return new SynchronousQueue<>();
        }
        if (source instanceof DelayQueue<?> delayed) {
            return new DelayQueue<Delayed>(delayed);
        }
        List<E> elements = new ArrayList<>(source);
        int capacity =
                (int) Math.max(1, Math.min(Integer.MAX_VALUE, (long) elements.size() + source.remainingCapacity()));
        if (source instanceof ArrayBlockingQueue) {
            return new ArrayBlockingQueue<>(capacity, false, elements);
        }
        BlockingQueue<E> copy = source instanceof BlockingDeque
                ? new LinkedBlockingDeque<>(capacity)
                : new LinkedBlockingQueue<>(capacity);
        copy.addAll(elements);
        return copy;
    }

    private static Object synchronize(Object copy) {
        if (copy instanceof Map<?, ?> map) {
            return map instanceof TreeMap<?, ?> sorted
                    ? Collections.synchronizedNavigableMap(sorted)
                    : Collections.synchronizedMap(map);
        }
        if (copy instanceof Set<?> set) {
            return set instanceof TreeSet<?> sorted
                    ? Collections.synchronizedNavigableSet(sorted)
                    : Collections.synchronizedSet(set);
        }
        return Collections.synchronizedList((List<?>) copy);
    }
}
