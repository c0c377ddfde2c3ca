package dev.extrafun.collect;

import static dev.extrafun.collect.Match.by;
import static dev.extrafun.collect.Match.byIdentity;
import static dev.extrafun.collect.Match.startingAt;
import static dev.extrafun.collect.Sequences.atLeast;
import static dev.extrafun.collect.Sequences.commonType;
import static dev.extrafun.collect.Sequences.concatView;
import static dev.extrafun.collect.Sequences.extract;
import static dev.extrafun.collect.Sequences.indexOf;
import static dev.extrafun.collect.Sequences.indexed;
import static dev.extrafun.collect.Sequences.insertAfter;
import static dev.extrafun.collect.Sequences.insertBefore;
import static dev.extrafun.collect.Sequences.isIterable;
import static dev.extrafun.collect.Sequences.iterable;
import static dev.extrafun.collect.Sequences.lmap;
import static dev.extrafun.collect.Sequences.shift;
import static dev.extrafun.collect.Sequences.split;
import static dev.extrafun.collect.Sequences.unshift;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.value.Symbol;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Random;
import java.util.RandomAccess;
import java.util.Vector;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("JdkObsolete") // linked lists are the case to cover
class SequencesTest {

    private static final List<UnaryOperator<List<Integer>>> KINDS = List.of(
            ArrayList::new,
            LinkedList::new,
            CopyOnWriteArrayList::new,
            Vector::new,
            items -> new LinkedList<>(items).subList(0, items.size()),
            items -> new ArrayList<>(items).subList(0, items.size()));

    sealed interface Figure {}

    record Circle() implements Figure {}

    record Square() implements Figure {}

    enum Sign {
        PLUS {
            @Override
            public String toString() {
                return "+";
            }
        }
    }

    private static List<Integer> randomItems(Random random) {
        return random.ints(random.nextInt(12), 0, 6).boxed().toList();
    }

    @Test
    void searchesAndInsertionsAgreeWithPlainListCalls() {
        Random random = new Random(2);
        for (int run = 0; run < 1_200; run++) {
            List<Integer> items = randomItems(random);
            List<Integer> list = KINDS.get(run % KINDS.size()).apply(items);
            int sought = random.nextInt(6);
            int offset = random.nextInt(14);
            int expected = IntStream.range(offset, items.size())
                    .filter(i -> items.get(i) / 2 == sought)
                    .findFirst()
                    .orElse(-1);
            assertThat(indexOf(list, sought)).isEqualTo(items.indexOf(sought));
            assertThat(indexOf(list, sought, startingAt(offset), by(i -> i / 2)))
                    .isEqualTo(expected);

            List<Integer> model = new ArrayList<>(items);
            if (items.contains(sought)) {
                model.addAll(items.indexOf(sought), List.of(-1, sought, -2));
                model.remove(items.indexOf(sought) + 3);
                assertThat(insertAfter(insertBefore(list, -1, sought), -2, sought))
                        .isSameAs(list);
            } else {
                assertThatThrownBy(() -> insertAfter(list, -1, sought))
                        .isInstanceOf(NoSuchElementException.class)
                        .hasMessageStartingWith("anchor");
            }
            assertThat(shift(unshift(list, 9))).isEqualTo(9);
            assertThat(list).isEqualTo(model);
        }
    }

    @Test
    void splitAndExtractAgreeWithFilters() {
        Random random = new Random(3);
        for (int run = 0; run < 1_200; run++) {
            List<Integer> items = randomItems(random);
            int bound = random.nextInt(7);
            Predicate<Integer> small = i -> i < bound;
            Split<Integer> expected = new Split<>(
                    items.stream().filter(small).toList(),
                    items.stream().filter(small.negate()).toList());
            List<Integer> list = KINDS.get(run % KINDS.size()).apply(items);

            assertThat(split(small, list)).isEqualTo(expected);
            assertThat(new Split<>(extract(list, small), list)).isEqualTo(expected);
        }
    }

    @Test
    void lmapAndConcatViewAgreeWithIndexing() {
        Random random = new Random(4);
        for (int run = 0; run < 500; run++) {
            List<Integer> a = randomItems(random);
            List<Integer> b = new LinkedList<>(randomItems(random));
            List<Integer> c = randomItems(random);
            int shortest = Math.min(a.size(), Math.min(b.size(), c.size()));
            assertThat(indexed(lmap((x, y, z) -> 100 * x + 10 * y + z, a, b, c)))
                    .isEqualTo(IntStream.range(0, shortest)
                            .mapToObj(i -> 100 * a.get(i) + 10 * b.get(i) + c.get(i))
                            .toList());
            assertThat(concatView(a, b, c))
                    .isEqualTo(Stream.of(a, b, c).flatMap(List::stream).toList());
        }
    }

    @Test
    void identityTellsEqualElementsApart() {
        List<Integer> second = new ArrayList<>();
        List<List<Integer>> list = Arrays.asList(new ArrayList<>(), second, null);
        assertThat(indexOf(list, second)).isZero();
        assertThat(indexOf(list, second, byIdentity())).isEqualTo(1);
        assertThat(indexOf(list, null)).isEqualTo(2);
    }

    @Test
    void extractsByPositionAmongEqualElements() {
        List<String> list = new ArrayList<>(Arrays.asList("a", null, "a", "b"));
        assertThat(extract(list, new boolean[] {false, true, true, false})).containsExactly(null, "a");
        assertThat(list).containsExactly("a", "b");
    }

    @Test
    void aFailureLeavesTheListAsItWas() {
        List<Integer> list = new LinkedList<>(List.of(1, 2, 0));
        assertThatThrownBy(() -> extract(list, i -> 2 / i > 0)).isInstanceOf(ArithmeticException.class);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> extract(list, new boolean[] {true}))
                .withMessageContainingAll("flags", "3 elements", "has 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> extract(list, Arrays.asList(true, null, true)))
                .withMessageContaining("a null");
        assertThat(list).containsExactly(1, 2, 0);

        List<Integer> fixed = Arrays.asList(1, 2, 3);
        assertThatThrownBy(() -> extract(fixed, i -> i == 1)).isInstanceOf(UnsupportedOperationException.class);
        assertThatThrownBy(() -> concatView(fixed, List.of(0)).sort(null))
                .isInstanceOf(UnsupportedOperationException.class);
        assertThat(fixed).containsExactly(1, 2, 3);
    }

    @Test
    void badArgumentsAreNamed() {
        assertThatThrownBy(() -> shift(new ArrayList<>()))
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageStartingWith("list");
        assertThatIllegalArgumentException().isThrownBy(() -> startingAt(-1)).withMessageStartingWith("offset");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> indexOf(List.of(1), 1, startingAt(1), startingAt(2)))
                .withMessageStartingWith("options");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> atLeast(-1, List.of()))
                .withMessageStartingWith("count");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> atLeast(2, List.of(1)))
                .withMessage("items must number at least 2, not 1");
        assertThatNullPointerException()
                .isThrownBy(() -> split(null, List.of()))
                .withMessage("predicate");
        assertThatNullPointerException()
                .isThrownBy(() -> concatView(List.of(), null))
                .withMessage("lists contains null");
    }

    @Test
    void indexedTakesEveryKindOfSequence() {
        List<Integer> list = new ArrayList<>(List.of(1, 2));
        assertThat(indexed((Object) list)).isSameAs(list);
        for (Object sequence : List.of(
                new LinkedList<>(list),
                new int[] {1, 2},
                new Integer[] {1, 2},
                list.iterator(),
                list.stream(),
                IntStream.of(1, 2))) {
            assertThat(isIterable(sequence)).isTrue();
            assertThat(indexed(sequence)).isEqualTo(list).isInstanceOf(RandomAccess.class);
        }
        assertThat(indexed((Object) Map.of("a", 1))).isEqualTo(List.of(Map.entry("a", 1)));
        for (Object single : Arrays.asList("text", Symbol.of("s"), null, Optional.of(1))) {
            assertThat(isIterable(single)).isFalse();
            assertThat(indexed(single)).isEqualTo(Collections.singletonList(single));
        }
    }

    @Test
    void anArrayComesBackAsAView() {
        double[] array = {1, 2};
        List<?> view = indexed(array);
        array[0] = 3;
        Collections.reverse(view);
        assertThat(array).containsExactly(2, 3);
    }

    @Test
    void aStreamIsIterableLazilyAndOnce() {
        Iterable<Integer> naturals = iterable(Stream.iterate(1, i -> i + 1));
        assertThat(indexed(lmap((n, text) -> text + n, naturals, List.of("a", "b"))))
                .containsExactly("a1", "b2");
        assertThatIllegalStateException().isThrownBy(naturals::iterator).withMessageContaining("only once");
    }

    @Test
    void lmapComputesOnlyWhatIsAskedFor() {
        Iterator<Integer> quotients = lmap(i -> 6 / i, List.of(2, 0)).iterator();
        assertThat(quotients.next()).isEqualTo(3);
        assertThat(quotients.hasNext()).isTrue();
        assertThatThrownBy(quotients::next).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void aConcatViewWritesThroughAndSeesChanges() {
        List<Integer> first = new CopyOnWriteArrayList<>(List.of(4));
        List<Integer> second = new LinkedList<>(List.of(2, 1));
        List<Integer> view = concatView(first, List.of(), second);
        first.add(3);
        view.sort(null);
        view.set(2, 9);
        assertThat(first).containsExactly(1, 2);
        assertThat(second).containsExactly(9, 4);
        assertThat(concatView()).isEmpty();
    }

    @Test
    void findsTheNarrowestCommonType() {
        assertThat(commonType(1, null, 2)).isEqualTo(Integer.class);
        assertThat(commonType(List.of(1, 2.5))).isEqualTo(Number.class);
        assertThat(commonType(1, "a")).isEqualTo(Object.class);
        assertThat(commonType("a", CharBuffer.allocate(1))).isEqualTo(CharSequence.class);
        assertThat(commonType(new Circle(), new Square())).isEqualTo(Figure.class);
        assertThat(commonType(Sign.PLUS)).isEqualTo(Sign.class);
        assertThat(commonType(new Integer[0], new Double[0])).isEqualTo(Number[].class);
        assertThat(commonType(new int[0], new long[0])).isEqualTo(Object.class);
        assertThat(commonType(List.of())).isEqualTo(Object.class);
    }

    /** Anything quadratic would run for hours here. */
    @Test
    void takesAMillionElementsInEitherKindOfList() {
        List<Integer> million = IntStream.range(0, 1_000_000).boxed().toList();
        for (UnaryOperator<List<Integer>> kind : KINDS.subList(0, 2)) {
            List<Integer> list = kind.apply(million);
            assertThat(indexOf(list, 999_999, by(i -> i))).isEqualTo(999_999);
            assertThat(concatView(list, list).stream().mapToLong(i -> i).sum()).isEqualTo(999_999_000_000L);
            assertThat(concatView(list, list).lastIndexOf(-1)).isEqualTo(-1);
            assertThat(extract(list, i -> i % 2 == 0).size()).isEqualTo(500_000);
        }
    }

    @Test
    void aListOfFixedSizeIsNamedAndKept() {
        for (List<Integer> list : List.of(List.of(1, 2), Arrays.asList(1, 2))) {
            List<Runnable> changes = List.of(
                    () -> shift(list),
                    () -> unshift(list, 0),
                    () -> insertBefore(list, 0, 2),
                    () -> insertAfter(list, 0, 2),
                    () -> extract(list, i -> i == 2));
            assertThat(changes)
                    .allSatisfy(change -> assertThatThrownBy(change::run)
                            .isInstanceOf(UnsupportedOperationException.class)
                            .hasMessageStartingWith("list cannot grow or shrink"));
            assertThat(list).containsExactly(1, 2);
        }
    }
}
