package dev.extrafun.internal.json;

import java.lang.reflect.Type;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares a value with its copy field by field, since a class may have no {@code equals}, or one that sees only an id. */
final class Comparison {

    /** How many elements without a counterpart are tried for each one, before the first is taken as its changed form. */
    private static final int MAX_LEFTOVER_TRIALS = 32;

    private final Layouts layouts;
    private final Set<Finding> findings = new LinkedHashSet<>();

    /** The last copy that each object was compared with, so that a cycle ends. */
    private final IdentityHashMap<Object, Object> compared = new IdentityHashMap<>();

    /** The comparison for which this one tries out a pair of elements. */
    private final @Nullable Comparison parent;

    /** An element of a set or queue, or an entry of a map. */
    private record Item(
            int position, @Nullable Object key, @Nullable Object value) {}

    private Comparison(Layouts layouts, @Nullable Comparison parent) {
        this.layouts = layouts;
        this.parent = parent;
    }

    /** Returns the places where {@code copy} differs from {@code original}, or would behave otherwise. */
    static Set<Finding> differences(@Nullable Object original, @Nullable Object copy, Type type, Layouts layouts) {
        Comparison comparison = new Comparison(layouts, null);
        comparison.compare(original, copy, Place.rootOf(type));
        return comparison.findings;
    }

    @SuppressWarnings("ReferenceEquality") // A shortcut, and the case of two nulls.
    private void compare(@Nullable Object original, @Nullable Object copy, Place place) {
        if (original == copy) {
            return;
        }
        if (original == null || copy == null) {
            changed(place);
            return;
        }
        Layout layout = layouts.of(original);
        Layout.Kind kind = layout.kind();
        if (isJudgedByEquals(original, kind, place) && original.equals(copy)) {
            return;
        }
        if (kind == Layout.Kind.LAZY_ENTITY) {
            findings.add(Finding.lazyEntity(place.path()));
        } else if ((kind == Layout.Kind.COLLECTION || kind == Layout.Kind.MAP)
                && layouts.of(copy).kind() == kind) {
            compareContainers(original, copy, layout, place);
        } else if (kind == Layout.Kind.NODE) {
            changed(place);
        } else if (original.getClass() != copy.getClass()
                && !(original instanceof Map.Entry<?, ?> && copy instanceof Map.Entry<?, ?>)) {
            findings.add(Finding.otherClass(place.path(), original.getClass(), copy.getClass()));
        } else if (kind == Layout.Kind.SCALAR) {
            if (!isSameScalar(original, copy)) {
                changed(place);
            }
        } else if (kind == Layout.Kind.HOLDER || kind == Layout.Kind.REPLACED) {
            Place inside = place.inside(original instanceof Object[] ? "[]" : "");
            compareInOrder(Layout.contentsOf(original), Layout.contentsOf(copy), place, inside);
        } else {
            compareFields(original, copy, layout, place);
        }
    }

    private static boolean isJudgedByEquals(Object value, Layout.Kind kind, Place place) {
        boolean opaque = kind == Layout.Kind.NODE
                || kind == Layout.Kind.HAND_WRITTEN
                || (kind == Layout.Kind.BEAN && place.handWritten());
        return opaque && Classes.overridesEquals(value.getClass());
    }

    // Counters and the like have no equals, and that of a URL asks the network.
    private static boolean isSameScalar(Object original, Object copy) {
        Class<?> type = original.getClass();
        if (type.isArray()
                || original instanceof Enum<?>
                || (Classes.overridesEquals(type) && !(original instanceof URL))) {
            return Objects.deepEquals(original, copy);
        }
        if (original instanceof Pattern pattern && pattern.flags() != ((Pattern) copy).flags()) {
            return false;
        }
        boolean showsItsValue = Stream.of(
                        Number.class, CharSequence.class, AtomicBoolean.class, Pattern.class, URL.class)
                .anyMatch(each -> each.isInstance(original));
        return !showsItsValue || original.toString().equals(copy.toString());
    }

    private void compareFields(Object original, Object copy, Layout layout, Place place) {
        if (!(original instanceof Record)) {
            if (wasCompared(original, copy)) {
                return;
            }
            compared.put(original, copy);
        }
        for (StoredField field : layout.fields()) {
            if (place.keeps().test(field.name())) {
                compare(field.valueIn(original), field.valueIn(copy), place.at(field));
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // It follows objects, not values.
    private boolean wasCompared(Object original, Object copy) {
        return compared.get(original) == copy || (parent != null && parent.wasCompared(original, copy));
    }

    private void compareContainers(Object original, Object copy, Layout layout, Place place) {
        String lostTrait = ContainerKinds.lostTrait(original, copy);
        if (lostTrait != null) {
            findings.add(Finding.otherKind(place.path(), original, lostTrait));
        }
        if (original.getClass() == copy.getClass() && !layout.fields().isEmpty()) {
            compareFields(original, copy, layout, place);
        }
        boolean prioritised = original instanceof PriorityQueue<?> || original instanceof PriorityBlockingQueue<?>;
        if (original instanceof List<?> || (original instanceof Queue<?> && !prioritised)) {
            compareInOrder((Collection<?>) original, (Collection<?>) copy, place, place.inside("[]"));
            return;
        }
        boolean sameOrder = compareInAnyOrder(itemsOf(original), itemsOf(copy), place, original instanceof Map<?, ?>);
        boolean hasOrder = Stream.of(LinkedHashMap.class, LinkedHashSet.class, SortedMap.class, SortedSet.class)
                .anyMatch(ordered -> ordered.isInstance(original));
        if (hasOrder && !sameOrder && lostTrait == null) {
            findings.add(Finding.reordered(place.path()));
        }
    }

    private void compareInOrder(Collection<?> originals, Collection<?> copies, Place container, Place element) {
        Iterator<?> left = originals.iterator();
        Iterator<?> right = copies.iterator();
        while (left.hasNext() && right.hasNext()) {
            compare(left.next(), right.next(), element);
        }
        if (left.hasNext() || right.hasNext()) {
            changed(container);
        }
    }

    /** Returns whether the items that have a counterpart stand in the same order. */
    private boolean compareInAnyOrder(List<Item> originals, List<Item> copies, Place place, boolean isMap) {
        Place keyPlace = place.inside(isMap ? "[key]" : "[]");
        Place valuePlace = place.inside("[]");
        Map<Integer, Deque<Item>> byHash = new LinkedHashMap<>();
        for (Item copy : copies) {
            byHash.computeIfAbsent(FieldHash.of(copy.key(), keyPlace, layouts), unused -> new ArrayDeque<>(1))
                    .add(copy);
        }
        List<Item> unmatched = new ArrayList<>();
        boolean sameOrder = true;
        int lastPosition = -1;
        for (Item original : originals) {
            Deque<Item> candidates = byHash.get(FieldHash.of(original.key(), keyPlace, layouts));
            if (candidates == null || candidates.isEmpty()) {
                unmatched.add(original);
                continue;
            }
            Item copy = takeCounterpart(original, candidates, keyPlace, Integer.MAX_VALUE);
            sameOrder &= copy.position() > lastPosition;
            lastPosition = copy.position();
            compare(original.key(), copy.key(), keyPlace);
            compare(original.value(), copy.value(), valuePlace);
        }
        Deque<Item> leftovers =
                byHash.values().stream().flatMap(Deque::stream).collect(Collectors.toCollection(ArrayDeque::new));
        if (unmatched.size() != leftovers.size()) {
            changed(place);
        }
        for (Item original : unmatched.subList(0, Math.min(unmatched.size(), leftovers.size()))) {
            Item copy = takeCounterpart(original, leftovers, keyPlace, MAX_LEFTOVER_TRIALS);
            compare(original.key(), copy.key(), keyPlace);
            if (hasSameKey(original, copy, keyPlace)) {
                compare(original.value(), copy.value(), valuePlace);
            }
        }
        return sameOrder;
    }

    /** Removes and returns the candidate with the same key, or else the first. */
    private Item takeCounterpart(Item original, Deque<Item> candidates, Place place, int maxTrials) {
        Iterator<Item> each = candidates.iterator();
        for (int trial = 0; candidates.size() > 1 && trial < maxTrials && each.hasNext(); trial++) {
            Item candidate = each.next();
            if (hasSameKey(original, candidate, place)) {
                each.remove();
                return candidate;
            }
        }
        return candidates.removeFirst();
    }

    private boolean hasSameKey(Item original, Item copy, Place place) {
        Comparison trial = new Comparison(layouts, this);
        trial.compare(original.key(), copy.key(), place);
        return trial.findings.stream().noneMatch(Finding::ofContents);
    }

    // By iteration alone: a lookup would reorder a map that is in access order.
    private static List<Item> itemsOf(Object container) {
        List<Item> items = new ArrayList<>();
        if (container instanceof Map<?, ?> map) {
            map.forEach((key, value) -> items.add(new Item(items.size(), key, value)));
        } else {
            ((Collection<?>) container).forEach(element -> items.add(new Item(items.size(), element, null)));
        }
        return items;
    }

    private void changed(Place place) {
        findings.add(Finding.changed(place.path()));
    }
}
