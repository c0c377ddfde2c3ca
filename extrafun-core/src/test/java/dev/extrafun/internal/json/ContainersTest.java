package dev.extrafun.internal.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import lombok.AllArgsConstructor;
import lombok.NoArgsConstructor;
import org.junit.jupiter.api.Test;

class ContainersTest {

    private final Codecs codecs = Codecs.SHARED;

    record Job(String name, int priority) {}

    static class Made {
        final Map<String, Long> hits = new ConcurrentHashMap<>(Map.of("initial", 0L));
        final Map<Integer, String> reversed = new TreeMap<>(Comparator.reverseOrder());
        final SortedMap<String, Integer> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        final Queue<Integer> maxHeap = new PriorityQueue<>(Comparator.reverseOrder());
        final PriorityQueue<Job> jobs = new PriorityQueue<>(Comparator.comparing(Job::priority));
        final BlockingQueue<String> bounded = new ArrayBlockingQueue<>(2);
        final Set<String> seen = ConcurrentHashMap.newKeySet();
        final Map<String, Integer> recent = new LinkedHashMap<>(4, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
                return size() > 2;
            }
        };
    }

    /** Its other properties come before the constructor's in JSON. */
    static final class Named extends Made {
        final String zone;

        Named(String zone) {
            this.zone = zone;
        }
    }

    @NoArgsConstructor
    @AllArgsConstructor
    public static final class TwoConstructors {
        String name;
        Map<String, Long> hits = new ConcurrentHashMap<>();
    }

    static final class Replaced {
        static final List<String> DEFAULTS = new ArrayList<>(List.of("default"));

        List<String> shared = DEFAULTS;
        List<String> frozen = List.of("frozen");
        Map<String, Integer> ordered = new HashMap<>();
        final Map<String, Integer> all = new LinkedHashMap<>();
        final Set<String> view = all.keySet();
        List<String> first = new ArrayList<>();
        List<String> second = first;
    }

    static final class Lru extends LinkedHashMap<String, Integer> {
        private final int limit;

        Lru(int limit) {
            super(4, 0.75f, true);
            this.limit = limit;
        }

        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Integer> eldest) {
            return size() > limit;
        }
    }

    static final class Cached {
        final Lru cache = new Lru(2);
    }

    record ByUnit(Map<TimeUnit, Integer> counts) {}

    record Holder(Map<String, Integer> map, Collection<Integer> items) {}

    record Declared(
            ConcurrentMap<String, Integer> concurrent,
            SortedMap<String, Integer> sorted,
            BlockingQueue<String> queue) {}

    @Test
    void aContainerThatTheConstructorMakesKeepsItsKind() {
        for (Made made : List.of(new Made(), new Named("z"))) {
            made.hits.clear();
            made.hits.put("a", 1L);
            made.reversed.putAll(Map.of(1, "a", 2, "b"));
            made.anyCase.put("Key", 1);
            made.maxHeap.addAll(List.of(1, 3, 2));
            made.jobs.addAll(List.of(new Job("late", 2), new Job("early", 1)));
            made.bounded.add("a");
            made.seen.add("a");
            made.recent.put("old", 1);
            made.recent.put("new", 2);
            made.recent.put("old", 3);

            Codecs.Trip<Made> trip = codecs.trip(made);

            assertThat(trip.findings()).isEmpty();
            assertThat(trip.format()).isEqualTo(1);
            assertThat(made.recent.keySet()).containsExactly("new", "old");
            assertThat(trip.copies()).allSatisfy(copy -> {
                assertThat(copy.hits).isInstanceOf(ConcurrentHashMap.class).isEqualTo(Map.of("a", 1L));
                copy.reversed.put(3, "c");
                assertThat(copy.reversed.keySet()).containsExactly(3, 2, 1);
                assertThat(copy.anyCase.get("KEY")).isEqualTo(1);
                assertThat(copy.maxHeap.poll()).isEqualTo(3);
                assertThat(copy.jobs.poll()).isEqualTo(new Job("early", 1));
                assertThat(copy.bounded.remainingCapacity()).isEqualTo(1);
                assertThat(copy.seen)
                        .isInstanceOf(ConcurrentHashMap.KeySetView.class)
                        .containsExactly("a");
                copy.recent.put("newest", 4);
                assertThat(copy.recent.keySet()).containsExactly("old", "newest");
            });
        }
    }

    @Test
    void alsoIfOnlyItsOwnerCanMakeOneOfItsClass() {
        Cached cached = new Cached();
        cached.cache.put("old", 1);
        cached.cache.put("new", 2);

        Codecs.Trip<Cached> trip = codecs.trip(cached);

        assertThat(trip.findings()).isEmpty();
        assertThat(trip.copies()).allSatisfy(copy -> {
            copy.cache.put("newest", 3);
            assertThat(copy.cache.keySet()).containsExactly("new", "newest");
        });
    }

    @Test
    void aMapFromEnumsKeepsItsOrder() {
        Map<TimeUnit, Integer> counts = new LinkedHashMap<>();
        counts.put(TimeUnit.DAYS, 1);
        counts.put(TimeUnit.HOURS, 2);

        Codecs.Trip<ByUnit> trip = codecs.assertEqualFrom("{'counts':{'DAYS':1,'HOURS':2}}", new ByUnit(counts));

        assertThat(trip.copies()).allSatisfy(copy -> assertThat(copy.counts()).containsExactlyEntriesOf(counts));
    }

    @Test
    void alsoAtTheFirstReadOfACodec() {
        assertThat(new Codecs().restore("{'hits':{'a':1},'name':'n'}", TwoConstructors.class))
                .allSatisfy(decoded -> assertThat(((TwoConstructors) decoded.value()).hits)
                        .isInstanceOf(ConcurrentHashMap.class)
                        .isEqualTo(Map.of("a", 1L)));
    }

    @Test
    void aContainerThatIsNotTheFieldsOwnIsLeftAlone() {
        String json = "{'all':{'k':1},'first':['1'],'frozen':['x'],'ordered':{'z':1,'a':2},'second':['2'],"
                + "'shared':['y'],'view':['k']}";

        assertThat(codecs.restore(json, Replaced.class)).allSatisfy(decoded -> {
            Replaced copy = (Replaced) decoded.value();
            assertThat(List.of(copy.all, copy.first, copy.frozen, copy.ordered, copy.second, copy.shared, copy.view))
                    .hasToString("[{k=1}, [1], [x], {z=1, a=2}, [2], [y], [k]]");
            assertThat(decoded.findings()).isEmpty();
        });
        assertThat(Replaced.DEFAULTS).containsExactly("default");
    }

    @Test
    void contentsThatNoLongerFitAreKeptAndReported() {
        assertThat(codecs.restore("{'recent':{'a':1,'b':2,'c':3}}", Made.class)).allSatisfy(decoded -> {
            assertThat(((Made) decoded.value()).recent).containsOnlyKeys("a", "b", "c");
            assertThat(decoded.findings()).extracting(Finding::path).containsExactly("Made.recent");
        });
    }

    @Test
    void aKindThatNothingTellsIsReportedAlsoAfterPlainOnesOfItsClass() {
        assertThat(codecs.trip(new Holder(new LinkedHashMap<>(), null)).findings())
                .isEmpty();
        assertThat(codecs.trip(new Holder(Collections.unmodifiableMap(new HashMap<>()), null))
                        .findings())
                .isEmpty();

        List.<Map<String, Integer>>of(
                        new ConcurrentHashMap<>(),
                        new TreeMap<>(),
                        Collections.synchronizedMap(new HashMap<>()),
                        Collections.unmodifiableMap(new TreeMap<>(String.CASE_INSENSITIVE_ORDER)),
                        new LinkedHashMap<>(4, 0.75f, true))
                .forEach(map -> assertThat(codecs.trip(new Holder(map, null)).paths())
                        .as(map.getClass().getName())
                        .containsExactly("Holder.map"));
        List.<Collection<Integer>>of(new PriorityQueue<>(), new CopyOnWriteArrayList<>(), Set.of(1))
                .forEach(items ->
                        assertThat(codecs.trip(new Holder(null, items)).paths()).containsExactly("Holder.items"));
    }

    @Test
    void plainContainersAndDeclaredKindsAreNotReported() {
        codecs.assertEqualFrom("{'items':[1],'map':{'a':1}}", new Holder(Map.of("a", 1), List.of(1)));
        codecs.assertEqualFrom(
                "{'items':[1],'map':{'a':1}}", new Holder(new HashMap<>(Map.of("a", 1)), Arrays.asList(1)));
        Codecs.Trip<Declared> trip = codecs.trip(
                new Declared(new ConcurrentHashMap<>(), new TreeMap<>(), new LinkedBlockingQueue<>(List.of("a", "b"))));

        assertThat(trip.findings()).isEmpty();
        assertThat(trip.copies()).allSatisfy(copy -> assertThat(copy.queue()).containsExactly("a", "b"));
    }
}
