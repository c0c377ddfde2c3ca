package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field whose container the constructor may have made. Filling that one, in place of setting a new one, keeps its class,
 * its comparator and its limits.
 */
final class ContainerField {

    private final Field field;

    /** What the first instance held. If a later one holds the same, the container is shared and must not be touched. */
    private final AtomicReference<@Nullable WeakReference<Object>> firstSeen = new AtomicReference<>();

    private ContainerField(Field field) {
        this.field = field;
    }

    /** Returns null for a property that is to be set as usual. */
    static @Nullable ContainerField of(@Nullable Member property, Class<?> elementType) {
        if (!(property instanceof Field field) || !ContainerKinds.isContainer(field.getType())) {
            return null;
        }
        // Jackson adds an object that is referred to by its id when it has met that object, to the container it made.
        boolean filledLater = field.isAnnotationPresent(JsonIdentityInfo.class)
                || Classes.lineage(elementType).anyMatch(type -> type.isAnnotationPresent(JsonIdentityInfo.class));
        return filledLater ? null : new ContainerField(field);
    }

    /** Whether the contents can be read only once the owner, and with it the comparator, exists. */
    boolean needsOwner() {
        return ContainerKinds.isOrderedByComparison(field.getType());
    }

    /** Returns an empty container with the comparator that the constructor chose, or null if none is needed. */
    @Nullable
    Object emptyWithComparator(Object owner) {
        Object made = needsOwner() ? Classes.valueOf(field, owner) : null;
        Comparator<?> comparator = made == null ? null : ContainerKinds.comparatorOf(made);
        if (comparator == null) {
            return null;
        }
        return Stream.<Object>of(
                        new TreeMap<>(comparator),
                        new TreeSet<>(comparator),
                        new PriorityQueue<>(comparator),
                        new ConcurrentSkipListMap<>(comparator),
                        new ConcurrentSkipListSet<>(comparator),
                        new PriorityBlockingQueue<>(1, comparator))
                .filter(field.getType()::isInstance)
                .findFirst()
                .orElse(null);
    }

    /** Returns what to set the field to: the constructor's container with the stored contents, or else {@code stored}. */
    @Nullable
    Object refill(Object owner, @Nullable Object stored) {
        Object made = Classes.valueOf(field, owner);
        if (stored == null || made == null || isPlaceholder(owner, made) || mayBeShared(made)) {
            return stored;
        }
        try {
            replaceContents(made, stored);
            if (ContainerKinds.size(made) == ContainerKinds.size(stored)) {
                return made;
            }
        } catch (UnsupportedOperationException readOnly) {
            return stored;
        } catch (RuntimeException refused) {
            // A full queue or a null element: as for a map that evicts, the contents matter more than the kind.
        }
        Reading.current()
                .note(Finding.overfull(field.getDeclaringClass().getSimpleName() + "." + field.getName(), made));
        return stored;
    }

    /** Whether the field's value was probably replaced later, by one that keeps an order or differs from its twin. */
    @SuppressWarnings("ReferenceEquality") // It asks whether two fields hold one container.
    private boolean isPlaceholder(Object owner, Object made) {
        if (Modifier.isFinal(field.getModifiers())) {
            return false;
        }
        return made.getClass() == HashMap.class
                || made.getClass() == HashSet.class
                || made.getClass().getEnclosingClass() == Arrays.class
                || Classes.storableFields(owner.getClass())
                        .anyMatch(other -> ContainerKinds.isContainer(other.getType())
                                && !other.equals(field)
                                && Classes.valueOf(other, owner) == made);
    }

    @SuppressWarnings("ReferenceEquality") // It asks whether two owners hold one container.
    private boolean mayBeShared(Object made) {
        WeakReference<Object> first = firstSeen.get();
        if (first != null) {
            return first.get() == made;
        }
        firstSeen.compareAndSet(null, new WeakReference<>(made));
        Reading.current().repeat();
        return true;
    }

    @SuppressWarnings("unchecked") // Both have the field's type.
    private static void replaceContents(Object made, Object stored) {
        if (made instanceof Map<?, ?> && stored instanceof Map<?, ?> entries) {
            Map<Object, Object> map = (Map<Object, Object>) made;
            map.clear();
            entries.forEach(map::put);
            return;
        }
        Collection<Object> collection = (Collection<Object>) made;
        Collection<?> elements = (Collection<?>) stored;
        if (!collection.isEmpty() && !elements.isEmpty() && !(made instanceof Queue<?>)) {
            // A map's view takes nothing. That must show before clearing it has emptied the map.
            collection.add(elements.iterator().next());
        }
        collection.clear();
        collection.addAll(elements);
    }
}
