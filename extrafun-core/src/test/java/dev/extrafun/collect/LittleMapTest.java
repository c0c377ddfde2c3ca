package dev.extrafun.collect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LittleMapTest {

    @Test
    void behavesAsALinkedHashMapWhileItGrowsAndShrinks() {
        Random random = new Random(5);
        Map<Integer, Integer> map = new LittleMap<>();
        Map<Integer, Integer> model = new LinkedHashMap<>();
        for (int step = 0; step < 20_000; step++) {
            Integer key = random.nextInt(50) == 0 ? null : random.nextInt(200);
            boolean growing = step / 1_000 % 2 == 0;
            if (random.nextInt(400) == 0) {
                int kept = random.nextInt(8);
                assertThat(map.values().removeIf(value -> value % 8 != kept))
                        .isEqualTo(model.values().removeIf(value -> value % 8 != kept));
            } else if (random.nextInt(10) < (growing ? 8 : 1)) {
                assertThat(map.put(key, step)).isEqualTo(model.put(key, step));
            } else {
                assertThat(map.remove(key)).isEqualTo(model.remove(key));
            }
            assertThat(new ArrayList<>(map.entrySet())).isEqualTo(new ArrayList<>(model.entrySet()));
        }
    }

    @Test
    void aFrozenMapIsIndependentOfItsSource() {
        LittleMap<String, Integer> map = LittleMap.fromLists(List.of("b", "a"), List.of(1, 2));
        Map<String, Integer> frozen = map.freeze();
        map.clear();
        assertThat(frozen).containsExactly(entry("b", 1), entry("a", 2));
    }

    @Test
    void listsThatDoNotMakeAMapAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LittleMap.fromLists(List.of("a"), List.of()))
                .withMessageContaining("not 1 and 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LittleMap.fromLists(List.of("a", "b", "a"), List.of(1, 2, 3)))
                .withMessageContaining("at 0 and 2");
    }

    /** Anything quadratic would run for hours here. */
    @Test
    void takesAMillionEntriesAndGivesThemUpFromTheFront() {
        Map<Integer, Integer> map = new LittleMap<>();
        IntStream.range(0, 1_000_000).forEach(i -> map.put(i, i));
        long sum = 0;
        while (!map.isEmpty()) {
            sum += map.remove(map.keySet().iterator().next());
        }
        assertThat(sum).isEqualTo(499_999_500_000L);
    }
}
