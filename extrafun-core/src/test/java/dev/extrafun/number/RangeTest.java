package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RangeTest {

    private final Random random = new Random(9);

    @Test
    void decimalStepsGiveTheDecimalsThatWereMeant() {
        for (int i = 0; i < 400; i++) {
            int scale = random.nextBoolean() ? random.nextInt(6) : random.nextInt(-280, 280);
            long size = random.nextBoolean() ? 100 : 10_000_000_000L;
            BigDecimal start = BigDecimal.valueOf(random.nextLong(-size, size), scale);
            BigDecimal step = BigDecimal.valueOf(random.nextLong(1, size) * (random.nextBoolean() ? 1 : -1), scale);
            List<Double> expected = new ArrayList<>();
            for (int index = random.nextInt(2, 30); index >= 0; index--) {
                expected.add(0, nearest(start.add(step.multiply(BigDecimal.valueOf(index)))));
            }
            int length = expected.size();
            double first = nearest(start);
            double stride = nearest(step);
            double stop = expected.get(length - 1);

            assertThat(List.copyOf(Range.closed(first, stop, stride))).isEqualTo(expected);
            assertThat(List.copyOf(Range.closed(first, stop + stride / 2, stride)))
                    .isEqualTo(expected);
            assertThat(List.copyOf(Range.halfOpen(first, stop, stride))).isEqualTo(expected.subList(0, length - 1));
            assertThat(List.copyOf(Range.ofLength(first, stop, length))).isEqualTo(expected);
            assertThat(List.copyOf(Range.ofStep(first, stride, length))).isEqualTo(expected);
        }
    }

    @Test
    void simpleFractionsAreRecognisedToo() {
        for (int parts = 1; parts <= 200; parts++) {
            Range range = Range.closed(0, 1, 1.0 / parts);
            assertThat(range.size()).isEqualTo(parts + 1);
            for (int i = 0; i <= parts; i++) {
                assertThat(range.getDouble(i)).isEqualTo((double) i / parts);
            }
        }
    }

    @Test
    void anyEndsAreKeptExactly() {
        for (int i = 0; i < 300; i++) {
            double start = Math.scalb(random.nextGaussian(), random.nextInt(-1080, 1020)) + 0.0;
            double stop = Math.scalb(random.nextGaussian(), random.nextInt(-1080, 1020)) + 0.0;
            Range range = Range.ofLength(start, stop, 7);
            assertThat(List.of(range.get(0), range.get(6))).containsExactly(start, stop);
        }
        assertThat(Range.closed(0, 2 * Math.PI, Math.PI / 4)).hasSize(9).endsWith(2 * Math.PI);
        assertThat(Range.ofLength(-Double.MAX_VALUE, Double.MAX_VALUE, 3))
                .containsExactly(-Double.MAX_VALUE, 0.0, Double.MAX_VALUE);
        assertThat(Range.closed(-0.0, 2 * Double.MIN_VALUE, Double.MIN_VALUE))
                .containsExactly(0.0, Double.MIN_VALUE, 2 * Double.MIN_VALUE);
    }

    @Test
    void aComputedEndIsKeptAndNeverPassed() {
        Range range = Range.closed(0, 3 * 0.3, 0.3);

        assertThat(range).containsExactly(0.0, 0.3, 0.6, 3 * 0.3).hasToString("0.0:0.3:0.8999999999999999");
        assertThat(range.indexOf(3 * 0.3)).isEqualTo(3);
        assertThat(range.doubleStream().max()).hasValue(3 * 0.3);
        assertThat(Range.closed(0.2, 3 * 0.05, -0.05)).containsExactly(0.2, 3 * 0.05);
        assertThat(Range.closed(0, Math.PI, Math.PI / 25)).hasSize(26);
        assertThat(Range.halfOpen(0, 3 * 0.3, 0.3)).containsExactly(0.0, 0.3, 0.6);
    }

    @Test
    void anEndThatAnyNumberOfStepsLeadsToIsReached() {
        for (int i = 0; i < 2_000; i++) {
            double start = random.nextInt(-1_000, 1_000) / 100.0;
            double step = random.nextInt(1, 500) / (random.nextBoolean() ? 100.0 : -7.0);
            int steps = random.nextInt(1, 300);

            assertThat(Range.closed(start, start + steps * step, step).size())
                    .as("%s + %s * %s", start, steps, step)
                    .isEqualTo(steps + 1);
        }
    }

    @Test
    void anEndThatFallsShortByMoreThanRoundingIsNotReached() {
        assertThat(Range.closed(0, 0.899999999999999, 0.3)).containsExactly(0.0, 0.3, 0.6);
        assertThat(Range.closed(1e16, 1e16 + 8, 10)).containsExactly(1e16);
        assertThat(Range.closed(1, Math.nextDown(1.0), 1)).isEmpty();
    }

    @Test
    void mayBeEmptyOrSingle() {
        assertThat(Range.closed(1, 0, 0.1)).isEmpty();
        assertThat(Range.halfOpen(1, 1, 0.1)).hasToString("[]");
        assertThat(Range.closed(1, 1, -0.1)).containsExactly(1.0);
        assertThat(Range.ofLength(1, 1, 1)).containsExactly(1.0);
        assertThat(Range.ofLength(1, 2, 0)).isEmpty();
    }

    @Test
    void theLongestRangeIsSearchedWithoutWalkingIt() {
        Range longest = Range.halfOpen(0, 214_748_364.7, 0.1);

        assertThat(longest.size()).isEqualTo(Integer.MAX_VALUE);
        assertThat(longest.indexOf(214_748_364.6)).isEqualTo(Integer.MAX_VALUE - 1);
        assertThat(longest.contains(0.1 + 0.2)).isFalse();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Range.closed(0, 214_748_364.7, 0.1))
                .withMessageContaining("more than 2147483647 elements");
    }

    @Test
    void behavesAsAnImmutableList() {
        for (Range range : List.of(Range.closed(1, -1, -0.5), Range.ofStep(1, 0, 3), Range.ofStep(1e16, 0.5, 9))) {
            List<Double> stored = new ArrayList<>(range);

            assertThat(range.equals(stored)).isTrue();
            assertThat(range).hasSameHashCodeAs(stored);
            assertThat(range.doubleStream().boxed().toList()).isEqualTo(stored);
            for (Object probe : List.of(1.0, 0.0, -0.0, -1.0, 0.7, 1e16 + 2, Double.NaN, "1.0")) {
                assertThat(range.indexOf(probe)).isEqualTo(stored.indexOf(probe));
                assertThat(range.lastIndexOf(probe)).isEqualTo(stored.lastIndexOf(probe));
            }
            assertThatThrownBy(() -> range.get(stored.size())).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> range.set(0, 1.0)).isInstanceOf(UnsupportedOperationException.class);
        }
    }

    @Test
    void refusesWhatIsNoRange() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Range.closed(0, 1, 0))
                .withMessageContaining("step of zero");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Range.closed(0, 1, Double.NaN))
                .withMessageContaining("step of a range is NaN");
        assertThatIllegalArgumentException().isThrownBy(() -> Range.halfOpen(0, Double.POSITIVE_INFINITY, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Range.closed(0, 1e300, 1e-300));
        assertThatIllegalArgumentException().isThrownBy(() -> Range.ofLength(0, 1, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> Range.ofStep(0, 1, -1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Range.ofStep(0, 1e308, 3))
                .withMessageContaining("overflow");
    }

    private static double nearest(BigDecimal value) {
        return Double.parseDouble(value.toString());
    }
}
