package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FloatsTest {

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Random random = new Random(5);

    @Test
    void significandAndExponentRebuildTheValue() {
        for (int i = 0; i < 2_000; i++) {
            double x = random.nextBoolean() ? anyPositive() : -anyPositive();

            assertThat(Math.abs(Floats.significand(x)))
                    .isGreaterThanOrEqualTo(1)
                    .isLessThan(2);
            assertThat(Math.scalb(Floats.significand(x), Floats.exponent(x))).isEqualTo(x);
            assertThat(Floats.significand(BigFloat.of(x))).isEqualTo(BigFloat.of(Floats.significand(x)));
            assertThat(Floats.exponent(BigFloat.of(x))).isEqualTo(Floats.exponent(x));
            assertThat(Floats.eps(x)).isEqualTo(Math.ulp(x));
        }
        assertThat(Floats.significand(3 * Float.MIN_VALUE)).isEqualTo(1.5f);
        assertThat(Floats.significand(Float16.MIN_VALUE)).isEqualTo(Float16.ONE);
        assertThat(Floats.exponent(Float16.MIN_VALUE)).isEqualTo(-24);
    }

    @Test
    void zeroInfinityAndNanHaveNoExponent() {
        for (double x : new double[] {0.0, -0.0, INFINITY, Double.NaN}) {
            assertThat((Object) Floats.significand(x)).isEqualTo(x);
            assertThatThrownBy(() -> Floats.exponent(x)).hasMessageStartingWith(x + " has no exponent");
            assertThatThrownBy(() -> Floats.exponent(BigFloat.of(x))).isInstanceOf(ArithmeticException.class);
        }
    }

    @Test
    void nextEqualsRepeatedSingleSteps() {
        double tiny = Double.MIN_VALUE;
        for (double start :
                new double[] {0.0, -0.0, 3 * tiny, -3 * tiny, 1, -1, Double.MAX_VALUE, -INFINITY, Double.NaN}) {
            double up = start;
            double down = start;
            float narrow = (float) start;
            for (int steps = 0; steps < 8; steps++) {
                assertThat(List.of(Floats.next(start, steps), Floats.next(start, -steps)))
                        .containsExactly(up, down);
                assertThat((Object) Floats.next((float) start, -steps)).isEqualTo(narrow);
                up = Math.nextUp(up);
                down = Math.nextDown(down);
                narrow = Math.nextDown(narrow);
            }
        }
    }

    @Test
    void nextTakesAnyNumberOfSteps() {
        assertThat(Floats.next(1.0, 1L << 52)).isEqualTo(2.0);
        assertThat(Floats.next(1.0, Long.MAX_VALUE)).isEqualTo(INFINITY);
        assertThat(Floats.next(-1.0, Long.MIN_VALUE)).isEqualTo(-INFINITY);
        assertThat(Floats.next(-Double.MAX_VALUE, Long.MAX_VALUE)).isEqualTo(Double.MIN_NORMAL);
        assertThat(Floats.next(Float16.ONE, -2 * 0x3c00)).isEqualTo(Float16.of(-1));
        assertThat(Floats.next(Float16.ONE, 100_000)).isEqualTo(Float16.POSITIVE_INFINITY);
        for (int i = 0; i < 500; i++) {
            double x = random.nextGaussian();
            long steps = random.nextLong() >> random.nextInt(5, 64);
            BigFloat big = BigFloat.of(x, 53, RoundingMode.UNNECESSARY);
            assertThat(Floats.next(big, steps)).isEqualTo(BigFloat.of(Floats.next(x, steps)));
            assertThat(Floats.eps(big)).isEqualTo(BigFloat.of(Math.ulp(x)));
        }
    }

    @Test
    void eachFormatHasItsOwnEnds() {
        assertThat(Floats.floatMinMax()).isEqualTo(new MinMax<>(Double.MIN_NORMAL, Double.MAX_VALUE));
        assertThat(Floats.floatMinMax(float.class)).isEqualTo(new MinMax<>(Float.MIN_NORMAL, Float.MAX_VALUE));
        assertThat(Floats.floatMinMax(Float16.class)).isEqualTo(new MinMax<>(Float16.MIN_NORMAL, Float16.MAX_VALUE));
        assertThatIllegalArgumentException().isThrownBy(() -> Floats.floatMinMax(Long.class));
        assertThat(List.of(
                        Floats.isSubnormal(-1e-310), Floats.isSubnormal(1e-40f), Floats.isSubnormal(Float16.MIN_VALUE)))
                .containsOnly(true);
        assertThat(List.of(Floats.isSubnormal(0.0), Floats.isSubnormal(1e-40), Floats.isSubnormal(Float16.MIN_NORMAL)))
                .containsOnly(false);
        assertThat(Floats.eps(1f)).isEqualTo(0x1p-23f);
        assertThat(Floats.eps(INFINITY)).isNaN();
    }

    @Test
    void invSqrtIsTheNearestValue() {
        int naiveMisses = 0;
        for (int i = 0; i < 2_000; i++) {
            // Just below a power of four, the result is within a hair of a tie.
            double x = i < 40 ? Floats.next(4.0, -i) : anyPositive();
            double y = Floats.invSqrt(x);
            assertNearestInverseRoot(x, Math.nextDown(y), y, Math.nextUp(y));
            naiveMisses += y == 1 / Math.sqrt(x) ? 0 : 1;

            float narrow = Float.intBitsToFloat(random.nextInt(1, 0x7f80_0000));
            float root = Floats.invSqrt(narrow);
            assertNearestInverseRoot(narrow, Math.nextDown(root), root, Math.nextUp(root));
        }
        assertThat(naiveMisses).isGreaterThan(100);
        assertThat(List.of(
                        Floats.invSqrt(2),
                        Floats.invSqrt(0),
                        Floats.invSqrt(-0.0),
                        Floats.invSqrt(INFINITY),
                        Floats.invSqrt(-1)))
                .containsExactly(Math.sqrt(0.5), INFINITY, -INFINITY, 0.0, Double.NaN);
    }

    @Test
    void approximationFollowsTheLessPreciseFloat() {
        assertThat(Floats.isApprox(1.0, 1 + 1.4e-8)).isTrue();
        assertThat(Floats.isApprox(1.0, 1 + 1.6e-8)).isFalse();
        assertThat(Floats.isApprox(1f, 1 + 3.4e-4)).isTrue();
        assertThat(Floats.isApprox(1f, 1 + 3.5e-4)).isFalse();
        assertThat(Floats.isApprox(BigFloat.ONE, BigFloat.parse("1." + "0".repeat(39) + "1")))
                .isTrue();
        assertThat(Floats.isApprox(BigFloat.ONE, BigFloat.parse("1." + "0".repeat(36) + "1")))
                .isFalse();
        assertThat(Floats.isApprox(Long.MAX_VALUE, Long.MAX_VALUE - 1)).isFalse();
        assertThat(Floats.isApprox(Double.MAX_VALUE, -Double.MAX_VALUE)).isFalse();
        assertThat(Floats.isApprox(INFINITY, Float.POSITIVE_INFINITY)).isTrue();
        assertThat(Floats.isApprox(INFINITY, Double.MAX_VALUE)).isFalse();
        assertThat(Floats.isApprox(Double.NaN, Double.NaN)).isFalse();
        assertThat(Floats.isApprox(1e-300, 0.0)).isFalse();
    }

    @Test
    void approximationTakesTolerances() {
        BigInteger large = BigInteger.TEN.pow(200);

        assertThat(Floats.isApprox(1e-300, 0.0, 0, 1e-12)).isTrue();
        assertThat(Floats.isApprox(75, 100, 0.25, 0)).isTrue();
        assertThat(Floats.isApprox(74, 100, 0.25, 0)).isFalse();
        assertThat(Floats.isApprox(large, large.add(BigInteger.TWO), 0, 1)).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> Floats.isApprox(1, 1, Double.NaN, 0));
    }

    @Test
    void narrowsInEveryMode() {
        for (int i = 0; i < 2_000; i++) {
            RoundingMode mode = Oracle.anyMode(random);
            double x = Math.scalb(random.nextGaussian(), random.nextInt(-160, 140));
            long n = random.nextLong();

            assertThat((Object) (double) Floats.toFloat(x, mode))
                    .isEqualTo(Oracle.ieee(new BigDecimal(x), BigDecimal.ONE, 32, mode));
            assertThat(Floats.toDouble(n, mode)).isEqualTo(Oracle.ieee(new BigDecimal(n), BigDecimal.ONE, 64, mode));
        }
    }

    private static void assertNearestInverseRoot(double x, double below, double y, double above) {
        BigDecimal four = BigDecimal.valueOf(4);
        assertThat(new BigDecimal(y).add(new BigDecimal(below)).pow(2).multiply(new BigDecimal(x)))
                .isLessThan(four);
        assertThat(new BigDecimal(y).add(new BigDecimal(above)).pow(2).multiply(new BigDecimal(x)))
                .isGreaterThan(four);
    }

    private double anyPositive() {
        return Double.longBitsToDouble(random.nextLong(1, random.nextInt(5) == 0 ? 1L << 52 : 0x7ffL << 52));
    }
}
