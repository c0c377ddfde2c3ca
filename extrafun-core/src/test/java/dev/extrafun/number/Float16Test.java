package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Float16Test {

    private static final int INFINITY = 0x7c00;

    @Test
    void everyPatternRoundTrips() {
        assertThat(patterns(1 << 16)).allMatch(x -> Float16.of(x.doubleValue()).toBits() == x.toBits());
        assertThat(patterns(1 << 16)).allMatch(x -> Float16.of(x.floatValue()).toBits() == x.toBits());
    }

    @Test
    void everyPatternHasTheValueThatTheStandardGivesIt() {
        assertThat(patterns(INFINITY)).allMatch(x -> {
            int field = x.toBits() >> 10;
            int fraction = x.toBits() & 1023;
            double value = field == 0 ? fraction * Math.pow(2, -24) : (1024 + fraction) * Math.pow(2, field - 25);
            return x.doubleValue() == value && Double.compare(x.negate().doubleValue(), -value) == 0;
        });
        assertThat(patterns(1 << 16).filter(Float16::isNaN).count()).isEqualTo(2 * 1023);
        assertThat(patterns(1 << 16).filter(Float16::isInfinite).map(Float16::doubleValue))
                .containsExactly(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    @Test
    void everyTieGoesToEvenAndItsNeighboursAreNotRoundedTwice() {
        assertThat(patterns(INFINITY)).allMatch(x -> {
            int bits = x.toBits();
            double tie = x.doubleValue() + Floats.eps(x).doubleValue() / 2;
            return Float16.of(Math.nextDown(tie)).toBits() == bits
                    && Float16.of(tie).toBits() == bits + (bits & 1)
                    && Float16.of(Math.nextUp(tie)).toBits() == bits + 1;
        });
        assertThat(Numbers.parse(Float16.class, "2049.00000000000000000000000001")
                        .intValue())
                .isEqualTo(2050);
    }

    @Test
    void everyValuePrintsShortAndReadsBack() {
        assertThat(patterns(INFINITY + 2)).allMatch(x -> {
            String text = x.toString();
            return text.length() <= 9 && Numbers.parse(Float16.class, text).equals(x);
        });
        assertThat(Stream.of(Float16.of(0.1), Float16.of(-0.0), Float16.MAX_VALUE, Float16.MIN_VALUE, Float16.NaN))
                .map(Float16::toString)
                .containsExactly("0.1", "-0.0", "65500.0", "6.0E-8", "NaN");
    }

    @Test
    void arithmeticRoundsToNearest() {
        Random random = new Random(3);
        for (int i = 0; i < 2_000; i++) {
            Float16 x = Float16.fromBits((short) random.nextInt(1, INFINITY));
            Float16 y = Float16.fromBits((short) random.nextInt(1, INFINITY));
            BigDecimal a = new BigDecimal(x.doubleValue());
            BigDecimal b = new BigDecimal(y.doubleValue());

            assertThat(Stream.of(x.add(y), x.subtract(y), x.multiply(y), x.divide(y), x.sqrt()))
                    .map(Float16::doubleValue)
                    .containsExactly(
                            nearest(a.add(b)),
                            nearest(a.subtract(b)),
                            nearest(a.multiply(b)),
                            Oracle.ieee(a, b, 16, RoundingMode.HALF_EVEN),
                            nearest(Oracle.sqrt(a, 11)));
        }
    }

    @Test
    void equalityIsThatOfFloat() {
        Float16 otherNaN = Float16.of(Double.longBitsToDouble(0xfff0_0000_0000_0001L));

        assertThat(otherNaN).isEqualTo(Float16.NaN).hasSameHashCodeAs(Float16.NaN);
        assertThat(Float16.of(-0.0)).isNotEqualTo(Float16.ZERO).isLessThan(Float16.ZERO);
        assertThat(Float16.of(-1e9).abs()).isEqualTo(Float16.POSITIVE_INFINITY);
        assertThat(Float16.of(1e9, RoundingMode.DOWN)).isEqualTo(Float16.MAX_VALUE);
    }

    private static double nearest(BigDecimal value) {
        return Oracle.ieee(value, BigDecimal.ONE, 16, RoundingMode.HALF_EVEN);
    }

    private static Stream<Float16> patterns(int count) {
        return IntStream.range(0, count).mapToObj(bits -> Float16.fromBits((short) bits));
    }
}
