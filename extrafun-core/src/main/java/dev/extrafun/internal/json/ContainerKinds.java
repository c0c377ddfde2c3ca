package dev.extrafun.internal.json;

import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Hashtable;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.Spliterator;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a collection or map does beyond holding its contents. JSON keeps none of it. */
final class ContainerKinds {

    private enum Trait {
        SET("is a set"),
        LIST("is a list"),
        QUEUE("is a queue"),
        COMPARATOR("has a comparator"),
        SORTED("keeps itself sorted"),
        ACCESS_ORDER("is in access order"),
        CAPACITY("has a capacity"),
        THREAD_SAFE("is safe for concurrent use"),
        OWN_RULES("has its own rules for what it holds");

        final String description;

        Trait(String description) {
            this.description = description;
        }
    }

    /** Libraries' containers that behave like the plain ones of the JDK. */
    private static final Pattern PLAIN_CLASSES = Pattern.compile(
            "(kotlin|kotlinx\\.collections|org\\.hibernate)\\..*|com\\.google\\.common\\.collect\\.\\w*Immutable.*");

    private static final Set<String> INSERTING_METHODS = Set.of("put", "add", "offer", "removeEldestEntry");

    /** A queue with more room than this was made without a capacity. */
    private static final int UNBOUNDED = 1 << 30;

    /** Only a clone shows whether a map is in access order, and each value that is stored pays for it. */
    private static final int MAX_CLONED_SIZE = 16;

    private ContainerKinds() {}

    static boolean isContainer(Class<?> type) {
        return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    }

    /** Whether the contents are kept by one of the JDK's containers, so that a subclass's fields are something more. */
    static boolean extendsJdkContainer(Class<?> type) {
        return Classes.lineage(type)
                .anyMatch(each ->
                        Classes.isFromJdk(each) && isContainer(each) && !Modifier.isAbstract(each.getModifiers()));
    }

    /** Whether Jackson would put the contents of this type in their natural order, which they may not have. */
    static boolean isOrderedByComparison(Class<?> type) {
        return Stream.of(SortedMap.class, SortedSet.class, PriorityQueue.class, PriorityBlockingQueue.class)
                .anyMatch(ordered -> ordered.isAssignableFrom(type));
    }

    /** Whether a plain container of the same contents would behave otherwise. */
    static boolean isSpecial(Object container) {
        Set<Trait> traits = traitsOf(container).keySet();
        traits.removeAll(Set.of(Trait.SET, Trait.LIST, Trait.QUEUE));
        return !traits.isEmpty();
    }

    /** Completes "The container ..." with something that its copy does not, or returns null if nothing is lost. */
    static @Nullable String lostTrait(Object container, Object copy) {
        Map<Trait, Object> kept = traitsOf(copy);
        // A LinkedList counts as a list, and serves as a queue all the same.
        if (copy instanceof Queue<?>) {
            kept.put(Trait.QUEUE, true);
        }
        return traitsOf(container).entrySet().stream()
                .filter(trait -> !trait.getValue().equals(kept.get(trait.getKey())))
                .map(trait -> trait.getKey().description)
                .findFirst()
                .orElse(null);
    }

    /** Returns what sets a container apart from the others of its class, as far as that is cheap to see, or null. */
    static @Nullable Object settingOf(Object container) {
        if (container instanceof LinkedHashMap<?, ?> map) {
            return map.size() <= MAX_CLONED_SIZE && isInAccessOrder(map) ? Trait.ACCESS_ORDER : null;
        }
        Comparator<?> comparator = container.getClass().getName().startsWith("java.util.Collections$")
                ? hiddenComparator(container)
                : comparatorOf(container);
        if (comparator != null) {
            return comparator.getClass();
        }
        return isBounded(container) ? capacityOf((BlockingQueue<?>) container) : null;
    }

    static int size(Object container) {
        return container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
    }

    static @Nullable Comparator<?> comparatorOf(Object container) {
        if (container instanceof SortedMap<?, ?> map) {
            return map.comparator();
        }
        if (container instanceof SortedSet<?> set) {
            return set.comparator();
        }
        if (container instanceof PriorityQueue<?> queue) {
            return queue.comparator();
        }
        return container instanceof PriorityBlockingQueue<?> queue ? queue.comparator() : null;
    }

    private static Map<Trait, Object> traitsOf(Object container) {
        Class<?> type = container.getClass();
        Map<Trait, Object> traits = new EnumMap<>(Trait.class);
        Consumer<Trait> has = trait -> traits.put(trait, true);
        if (container instanceof Set<?>) {
            has.accept(Trait.SET);
        } else if (container instanceof List<?>) {
            has.accept(Trait.LIST);
        } else if (container instanceof Queue<?>) {
            has.accept(Trait.QUEUE);
        }
        Comparator<?> comparator = isOrderedByComparison(type) ? comparatorOf(container) : hiddenComparator(container);
        if (comparator != null) {
            traits.put(Trait.COMPARATOR, comparator.getClass());
        }
        if (isOrderedByComparison(type)) {
            has.accept(Trait.SORTED);
        }
        if (container instanceof LinkedHashMap<?, ?> map && isInAccessOrder(map)) {
            has.accept(Trait.ACCESS_ORDER);
        }
        if (isBounded(container)) {
            traits.put(Trait.CAPACITY, capacityOf((BlockingQueue<?>) container));
        }
        if (isThreadSafe(container)) {
            has.accept(Trait.THREAD_SAFE);
        }
        if (hasOwnRules(container)) {
            traits.put(Trait.OWN_RULES, type);
        }
        return traits;
    }

    /** An unmodifiable view shows its container's comparator only through its spliterator. */
    private static @Nullable Comparator<?> hiddenComparator(Object container) {
        Object keys = container instanceof Map<?, ?> map ? map.keySet() : container;
        Spliterator<?> elements = ((Collection<?>) keys).spliterator();
        return elements.hasCharacteristics(Spliterator.SORTED) ? elements.getComparator() : null;
    }

    // The map does not tell, so a clone is tried out. A subclass may not take the trial's keys, and has its own rules.
    @SuppressWarnings("unchecked") // The clone is ours alone.
    private static boolean isInAccessOrder(Map<?, ?> map) {
        if (map.getClass() != LinkedHashMap.class) {
            return false;
        }
        Map<Object, Object> trial = (Map<Object, Object>) ((LinkedHashMap<?, ?>) map).clone();
        trial.clear();
        trial.put(1, true);
        trial.put(2, true);
        trial.put(1, true);
        return trial.keySet().iterator().next().equals(2);
    }

    private static boolean isBounded(Object container) {
        return container instanceof BlockingQueue<?> queue && queue.remainingCapacity() < UNBOUNDED;
    }

    /** The queue may be in use, so it is read until two readings agree. */
    private static int capacityOf(BlockingQueue<?> queue) {
        int previous;
        int capacity = -1;
        do {
            previous = capacity;
            capacity = queue.size() + queue.remainingCapacity();
        } while (capacity != previous);
        return capacity;
    }

    private static boolean isThreadSafe(Object container) {
        return container instanceof ConcurrentMap<?, ?>
                || container instanceof Vector<?>
                || container instanceof Hashtable<?, ?>
                || Classes.lineage(container.getClass())
                        .map(Class::getName)
                        .anyMatch(name -> name.startsWith("java.util.concurrent.")
                                || name.startsWith("java.util.Collections$Synchronized"));
    }

    private static boolean hasOwnRules(Object container) {
        Class<?> type = container.getClass();
        if (container instanceof IdentityHashMap<?, ?>
                || container instanceof WeakHashMap<?, ?>
                || type.getName().equals("java.util.Collections$SetFromMap")) {
            return true;
        }
        return !(container instanceof List<?>)
                && Classes.lineage(type)
                        .filter(each -> !Classes.isFromJdk(each)
                                && !PLAIN_CLASSES.matcher(each.getName()).matches())
                        .flatMap(each -> Arrays.stream(each.getDeclaredMethods()))
                        .anyMatch(method -> INSERTING_METHODS.contains(method.getName()));
    }
}
