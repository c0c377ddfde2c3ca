package dev.extrafun.internal.json;

import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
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

    /** The other containers of the field's class. */
    private final List<Field> siblings;

    /** Whether the field's type is the user's subclass of a container, of which only the owner may know how to make one. */
    private final boolean hasOwnClass;

    /** What the first instance held. If a later one holds the same, the container is shared and must not be touched. */
    private final AtomicReference<@Nullable WeakReference<Object>> firstSeen = new AtomicReference<>();

    private ContainerField(Field field) {
        this.field = field;
        this.siblings = Classes.storableFields(field.getDeclaringClass())
                .filter(other -> ContainerKinds.isContainer(other.getType()) && !other.equals(field))
                .toList();
        Class<?> type = field.getType();
        this.hasOwnClass = !Classes.isFromJdk(type)
                && ContainerKinds.extendsJdkContainer(type)
                && Arrays.stream(type.getDeclaredConstructors()).noneMatch(Constructors::hasAnnotations);
    }

    /** Returns null for a property that is to be set as usual. */
    static @Nullable ContainerField of(@Nullable Member property, Class<?> elementType) {
        if (!(property instanceof Field field) || !ContainerKinds.isContainer(field.getType())) {
            return null;
        }
        // Jackson adds an object that is referred to by its id when it has met that object, to the container it made.
        boolean filledLater = field.isAnnotationPresent(JsonIdentityInfo.class)
                || Classes.lineage(elementType).anyMatch(type -> type.isAnnotationPresent(JsonIdentityInfo.class));
        boolean kindIsNamed = Arrays.stream(field.getAnnotations())
                .anyMatch(annotation ->
                        annotation.annotationType().getSimpleName().equals("JsonDeserialize")
                                && !Classes.attribute(annotation, "as").equals(Void.class));
        return filledLater || kindIsNamed ? null : new ContainerField(field);
    }

    /** Whether the contents can be read only once the owner, and with it the container, exists. */
    boolean needsOwner() {
        return hasOwnClass || ContainerKinds.isOrderedByComparison(field.getType());
    }

    /** Returns an empty container that takes all the stored contents, or null if the one that Jackson makes will do. */
    @Nullable
    Object receptacle(Object owner) {
        Object made = needsOwner() ? Classes.valueOf(field, owner) : null;
        if (made == null) {
            return null;
        }
        if (hasOwnClass) {
            return made instanceof Map<?, ?> ? new LinkedHashMap<>() : new ArrayList<>();
        }
        Comparator<?> comparator = ContainerKinds.comparatorOf(made);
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
        if (stored == null || made == null || isPlaceholder(owner, made)) {
            return stored;
        }
        WeakReference<Object> first = firstSeen.get();
        if (first == null) {
            // Only a second owner shows whether the container is shared, so this reading is a rehearsal.
            firstSeen.compareAndSet(null, new WeakReference<>(made));
            Reading.current().repeat();
            return field.getType().isInstance(stored) ? stored : made;
        }
        return first.refersTo(made) ? stored : fill(made, stored);
    }

    private Object fill(Object made, Object stored) {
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
                || made.getClass().getName().equals("java.util.Arrays$ArrayList")
                || siblings.stream().anyMatch(other -> Classes.valueOf(other, owner) == made);
    }

    @SuppressWarnings("unchecked") // Both hold what the field's type says.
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
