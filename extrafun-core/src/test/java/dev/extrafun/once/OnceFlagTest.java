package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class OnceFlagTest {

    private final OnceFlag flag = new OnceFlag();
    private final AtomicInteger runs = new AtomicInteger();

    @Test
    void oneOfSixtyFourThreadsRuns() throws Exception {
        assertThat(Callers.<Boolean>race(64, i -> () -> flag.run(runs::incrementAndGet)))
                .containsOnlyOnce(true);
        assertThat(runs).hasValue(1);
    }

    @Test
    void aFalseConditionDoesNotUseItUp() {
        List<Integer> warned = new ArrayList<>();

        for (int n : new int[] {512, 513, 514}) {
            flag.runIf(n > 512, () -> warned.add(n));
        }

        assertThat(warned).containsExactly(513);
    }

    @Test
    void aFailureUsesItUp() {
        assertThatThrownBy(() -> flag.run(() -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(flag.run(runs::incrementAndGet)).isFalse();
    }

    @Test
    void aNestedCallIsSkipped() {
        assertThat(flag.run(() -> flag.run(runs::incrementAndGet))).isTrue();
        assertThat(runs).hasValue(0);
    }
}
