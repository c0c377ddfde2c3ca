package dev.extrafun.copy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import dev.extrafun.collect.LittleMap;
import dev.extrafun.value.Mutable;
import java.time.DayOfWeek;
import java.util.AbstractList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.WeakHashMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("JdkObsolete") // users have them in their fields
class ContainersTest {

    private record Holder<T>(T value) {}

    private record ListHolder(List<String> value) {}

    private static class Computed extends AbstractList<String> {
        @Override
        public String get(int index) {
            return "a";
        }

        @Override
        public int size() {
            return 1;
        }
    }

    private static final class Names extends Computed {
        private String name = "b";
        private int reads;

        @Override
        public String get(int index) {
            reads++;
            return name;
        }

        @Override
        public String set(int index, String element) {
            String previous = name;
            name = element;
            return previous;
        }
    }

    private static final Comparator<String> REVERSE = Comparator.reverseOrder();

    private static <T> T copied(T value) {
        XCopy<Holder<T>> holders = XCopy.of(Holder.class);
        return holders.copy(new Holder<>(value)).value();
    }

    @Test
    void mutableCollectionsKeepTheirClassAndOrder() {
        for (Collection<String> source : List.<Collection<String>>of(
                new ArrayList<>(),
                new LinkedList<>(),
                new Vector<>(),
                new ArrayDeque<>(),
                new LinkedHashSet<>(),
                new TreeSet<>(REVERSE),
                new PriorityQueue<>(REVERSE),
                new PriorityBlockingQueue<>(9, REVERSE),
                new CopyOnWriteArrayList<>(),
                new CopyOnWriteArraySet<>(),
                new ConcurrentLinkedQueue<>(),
                new ConcurrentLinkedDeque<>(),
                new ArrayBlockingQueue<>(9),
                new LinkedBlockingQueue<>(),
                new LinkedBlockingDeque<>(),
                new LinkedTransferQueue<>(),
                ConcurrentHashMap.newKeySet(),
                Collections.asLifoQueue(new ArrayDeque<>()),
                Collections.synchronizedList(new ArrayList<>()),
                Collections.synchronizedNavigableSet(new TreeSet<>(REVERSE)))) {
            source.addAll(List.of("b", "d", "a"));
            Collection<String> copy = copied(source);
            copy.add("c");
            assertThat(source).hasSize(3);
            source.add("c");
            assertThat(copy).hasSameClassAs(source).containsExactlyElementsOf(source);
        }
    }

    @Test
    void mutableMapsKeepTheirClassAndOrder() {
        for (Map<String, Integer> source : List.<Map<String, Integer>>of(
                new HashMap<>(),
                new LinkedHashMap<>(),
                new TreeMap<>(REVERSE),
                new LittleMap<>(),
                new WeakHashMap<>(),
                new ConcurrentHashMap<>(),
                new ConcurrentSkipListMap<>(REVERSE),
                Collections.synchronizedMap(new LinkedHashMap<>()),
                Collections.synchronizedNavigableMap(new TreeMap<>(REVERSE)))) {
            Stream.of("b", "d", "a").forEach(key -> source.put(key, 1));
            Map<String, Integer> copy = copied(source);
            copy.put("c", 2);
            assertThat(source).hasSize(3);
            source.put("c", 2);
            assertThat(copy).hasSameClassAs(source).containsExactlyEntriesOf(source);
        }
    }

    @Test
    void otherTraitsSurvive() {
        EnumSet<DayOfWeek> none = EnumSet.noneOf(DayOfWeek.class);
        assertThat(EnumSet.complementOf(copied(none))).hasSize(7);
        assertThat(copied(none)).isNotSameAs(none);
        assertThat(copied(new LinkedBlockingQueue<>(3)).remainingCapacity()).isEqualTo(3);

        Set<Object> byIdentity = Collections.newSetFromMap(new IdentityHashMap<>());
        byIdentity.addAll(List.of(new ArrayList<>(), new ArrayList<>()));
        assertThat(copied(byIdentity)).hasSize(2).isNotSameAs(byIdentity);
    }

    @Test
    void viewsAreCutLooseFromTheirSource() {
        List<String> list = Arrays.asList("a", "b");
        List<String> whole = copied(list);
        List<String> part = copied(list.subList(0, 1));
        list.set(0, "changed");
        assertThat(whole).containsExactly("a", "b");
        assertThat(part).containsExactly("a");
        assertThat(copied(new TreeSet<>(List.of(1, 2)).descendingSet())).containsExactly(2, 1);
    }

    @Test
    void arraysAreCopiedOneLevelDeep() {
        int[][] grid = {{1}};
        int[][] copy = copied(grid);
        assertThat((Object) copy).isNotSameAs(grid);
        assertThat(copy[0]).isSameAs(grid[0]);
        assertThat(copied(grid[0])).containsExactly(1).isNotSameAs(grid[0]);
    }

    @Test
    void allElseIsShared() {
        for (Object value : List.of(
                List.of(1),
                Map.of(1, 2),
                Stream.of(1).toList(),
                Collections.emptyList(),
                Collections.singleton(1),
                Collections.nCopies(2, 1),
                Collections.unmodifiableList(new ArrayList<>()),
                ImmutableList.of(1, 2),
                new LittleMap<>().freeze(),
                new AtomicInteger(),
                new BitSet(),
                Mutable.of(1))) {
            assertThat(copied(value)).isSameAs(value);
        }
    }

    @Test
    void anUnknownCollectionChangesClassOnlyWhereTheFieldSaysThatItMay() {
        Names names = new Names();
        assertThat(copied(names)).isSameAs(names);
        assertThat(names.reads).isZero();
        assertThat(XCopy.of(ListHolder.class).copy(new ListHolder(names)).value())
                .isInstanceOf(ArrayList.class)
                .containsExactly("b");
    }

    @Test
    void aListThatCannotBeChangedIsSharedWhateverItsName() {
        List<String> computed = new Computed();
        assertThat(XCopy.of(ListHolder.class).copy(new ListHolder(computed)).value())
                .isSameAs(computed);
    }

    @Test
    void aComparatorSurvivesBehindAWrapper() {
        for (Set<String> source : List.<Set<String>>of(
                Collections.synchronizedSet(new TreeSet<>(REVERSE)),
                Collections.checkedSet(new TreeSet<>(REVERSE), String.class),
                Collections.newSetFromMap(new ConcurrentSkipListMap<>(REVERSE)))) {
            source.addAll(List.of("a", "c"));
            Set<String> copy = copied(source);
            copy.add("b");
            assertThat(copy).containsExactly("c", "b", "a");
            assertThat(source).containsExactly("c", "a");
        }
        for (Map<String, Integer> source : List.<Map<String, Integer>>of(
                Collections.synchronizedMap(new TreeMap<>(String.CASE_INSENSITIVE_ORDER)),
                Collections.checkedMap(new TreeMap<>(String.CASE_INSENSITIVE_ORDER), String.class, Integer.class))) {
            source.put("Accept", 1);
            assertThat(copied(source).put("ACCEPT", 2)).isEqualTo(1);
            assertThat(source.get("accept")).isEqualTo(1);
        }
    }
}
