package dev.extrafun.once;

import dev.extrafun.once.internal.KeyTypes;
import java.lang.reflect.Field;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The canonical form of one fingerprint. Unlike a key, a fingerprint may be any request object, so the objects that stand
 * for themselves in a key are copied here field by field.
 */
final class FieldSnapshot extends CanonicalForm {

    /** Objects that share their parts can unfold into far more than they hold. */
    private static final int MAX_OBJECTS = 1_000_000;

    /** An object's fields by name, without those that are null. */
    record Fields(Class<?> type, SortedMap<String, Object> values) {}

    /** A value of the JDK that no key can hold, as the name of its kind and a canonical value. */
    record OfKind(String kind, Object content) {}

    /**
     * A fingerprint that holds {@link Fields} or {@link OfKind}. Unlike a key it is digested by the names of its records'
     * components too, so that they can be added and reordered like fields.
     */
    record ByName(Object content) {}

    private final boolean durable;
    private @Nullable Set<Object> enclosing;
    private int objects;

    FieldSnapshot(boolean durable) {
        this.durable = durable;
    }

    /** The form of a durable fingerprint for {@link KeyDigest}. */
    static Object toDigest(String name, @Nullable Object fingerprint) {
        FieldSnapshot snapshot = new FieldSnapshot(true);
        try {
            Object content = snapshot.canonical(fingerprint, 0);
            return snapshot.couldBeAKey() ? content : new ByName(content);
        } catch (UnreadableValueException e) {
            throw e.refusal(
                    "The fingerprint of " + OperationNames.quote(name),
                    "List the values that matter as the fingerprint, or mark that field transient");
        }
    }

    /** Whether all that was read so far has the same form in a key. */
    boolean couldBeAKey() {
        return objects == 0;
    }

    @Override
    Object unknown(Object value, int depth) {
        Class<?> type = value.getClass();
        if (KeyTypes.isStorable(type)) {
            return value;
        }
        if (++objects > MAX_OBJECTS) {
            throw new UnreadableValueException("holds more than " + MAX_OBJECTS + " objects");
        }
        Object known = JsonTrees.isNode(type) ? JsonTrees.read(value, this, depth) : JdkValues.read(value, this, depth);
        if (known != null) {
            return known;
        }
        Map<String, Field> fields = ReadableFields.of(type);
        if (fields != null) {
            return fields(value, fields, depth);
        }
        if (!durable && KeyTypes.hasEquals(type)) {
            return value;
        }
        throw unreadable(type);
    }

    /** Objects without {@code equals} can be in one set and still have the same fields. Each of them counts. */
    @Override
    Set<Object> set(Set<?> set, int depth) {
        Map<Object, Long> occurrences = new HashMap<>();
        for (Object element : set) {
            Object canonical = canonical(element, depth);
            long count = occurrences.merge(canonical, 1L, Long::sum);
            if (count > 1 && canonical instanceof Fields) {
                occurrences.put(new OfKind("again", List.of(canonical, count)), 1L);
            }
        }
        return occurrences.keySet();
    }

    private Fields fields(Object owner, Map<String, Field> fields, int depth) {
        if (enclosing == null) {
            enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
        }
        Set<Object> path = enclosing;
        if (!path.add(owner)) {
            throw new UnreadableValueException(
                    "has a cycle: a " + owner.getClass().getName() + " contains itself");
        }
        SortedMap<String, Object> values = new TreeMap<>();
        fields.forEach((name, field) -> {
            Object value = field(owner, field, depth);
            if (value != Null.VALUE) {
                values.put(name, value);
            }
        });
        path.remove(owner);
        return new Fields(owner.getClass(), values);
    }

    private Object field(Object owner, Field field, int depth) {
        try {
            Object value = field.get(owner);
            // Checked here because a lazy JPA collection is a list or set, and reading it would query the database.
            if (value != null && ReadableFields.isHandle(value.getClass())) {
                throw unreadable(value.getClass());
            }
            return canonical(value, depth);
        } catch (UnreadableValueException e) {
            throw e.inField(field.getName());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(field + " was made accessible", e);
        }
    }

    private static UnreadableValueException unreadable(Class<?> type) {
        boolean closed = type.getModule().isNamed() && !ReadableFields.isOfJdk(type);
        return new UnreadableValueException("holds a " + type.getName() + ", which has no stable form to store"
                + (closed ? " unless its package is open to the module dev.extrafun" : ""));
    }
}
