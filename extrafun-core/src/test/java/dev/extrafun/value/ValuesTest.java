package dev.extrafun.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValuesTest {

    @Test
    void boxesAreEqualByContent() {
        Mutable<Integer> box = Mutable.of(1);
        assertThat(box.update(n -> n + 1)).isEqualTo(2);
        assertThat(box)
                .isEqualTo(Mutable.of(2))
                .hasSameHashCodeAs(Mutable.of(2))
                .isNotEqualTo(Mutable.of(1));
        box.set(null);
        assertThat(box).isEqualTo(Mutable.of(null)).hasToString("Mutable[null]");
    }

    @Test
    void aFailedUpdateKeepsTheContent() {
        Mutable<String> box = Mutable.of("a");
        assertThatThrownBy(() -> box.update(text -> text.substring(5))).isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(box.get()).isEqualTo("a");
    }

    @Test
    void threadsThatRaceForASymbolGetTheSameOne() throws Exception {
        CyclicBarrier start = new CyclicBarrier(4);
        Callable<List<Symbol>> intern = () -> {
            start.await(60, TimeUnit.SECONDS);
            return IntStream.range(0, 20_000)
                    .mapToObj(i -> Symbol.of("race" + i))
                    .toList();
        };
        ExecutorService pool = Executors.newFixedThreadPool(4);
        try {
            Set<Symbol> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
            for (Future<List<Symbol>> result : pool.invokeAll(Collections.nCopies(4, intern))) {
                distinct.addAll(result.get());
            }
            assertThat(distinct.size()).isEqualTo(20_000);
        } finally {
            pool.shutdownNow();
        }
    }

    @Test
    void anUnusedSymbolIsCollectedWithItsText() {
        WeakReference<String> text =
                new WeakReference<>(Symbol.of("unused".repeat(2)).text());
        Symbol kept = Symbol.of("kept");
        await().atMost(Duration.ofSeconds(60)).until(() -> {
            System.gc();
            return Symbol.of("kept").equals(kept) && text.get() == null;
        });
        assertThat(Symbol.of("unusedunused").text()).isEqualTo("unusedunused");
    }

    @Test
    void anUnknownSymbolListsTheKnownOnes() {
        Ident<Integer> table = Ident.of(Map.of("foo", 1, "bar", 2));
        assertThatThrownBy(() -> table.get("baz"))
                .isInstanceOf(NoSuchElementException.class)
                .hasMessage("Unknown symbol 'baz'; the known ones are [bar, foo]");
        assertThat(table.with("baz", 3).get("baz")).isEqualTo(3);
        assertThat(table.find(Symbol.of("baz"))).isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> table.with("foo", 3))
                .withMessageContaining("'foo'");
    }

    @Test
    void aDatumTellsNullFromMissing() {
        Datum<String> nothing = Datum.of(null);
        Datum<String> missing = Datum.missing();
        assertThat(nothing.notMissing()).isNull();
        assertThat(nothing.orElse("x")).isNull();
        assertThat(nothing.map(text -> "was " + text)).isEqualTo(Datum.of("was null"));
        assertThat(missing.orElse("x")).isEqualTo("x");
        assertThat(missing.map(String::length)).isEqualTo(Datum.missing());
        assertThat(missing).isNotEqualTo(nothing);
        assertThatThrownBy(missing::notMissing).isInstanceOf(NoSuchElementException.class);
    }

    @Test
    void unionsKeepTheirCase() {
        assertThat(Stream.of(IntOrStr.of(1), IntOrStr.of("1")).map(value -> value.match(n -> "#" + n, text -> text)))
                .containsExactly("#1", "1");
        assertThat(SymOrStr.of(Symbol.of("a"))).isNotEqualTo(SymOrStr.of("a"));
        assertThat(SymOrStr.of(Symbol.of("a")).text())
                .isEqualTo(SymOrStr.of("a").text())
                .isEqualTo("a");
        assertThatNullPointerException().isThrownBy(() -> IntOrStr.of(null)).withMessage("value");
    }
}
