package dev.extrafun.number;

import static java.math.RoundingMode.CEILING;
import static java.math.RoundingMode.DOWN;
import static java.math.RoundingMode.FLOOR;
import static java.math.RoundingMode.HALF_EVEN;
import static java.math.RoundingMode.UNNECESSARY;
import static java.math.RoundingMode.UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BigFloatTest {

    @Test
    void shortFormsFollowNestedScopes() {
        BigFloat three = BigFloat.of(3);
        BigFloat.runWithPrecision(24, () -> {
            assertThat(BigFloat.ONE.divide(three)).isEqualTo(BigFloat.of(1f / 3f));
            BigFloat.runWithRounding(DOWN, () -> {
                assertThat(BigFloat.ONE.divide(three)).isEqualTo(BigFloat.of(Math.nextDown(1f / 3f)));
                assertThat(BigFloat.withPrecision(9, BigFloat::defaultRounding)).isEqualTo(DOWN);
            });
            assertThat(BigFloat.withRounding(UP, BigFloat::defaultPrecision)).isEqualTo(24);
            assertThat(BigFloat.defaultRounding()).isEqualTo(HALF_EVEN);
        });
        assertThat(BigFloat.ONE.divide(three).precision()).isEqualTo(256);
    }

    @Test
    void aScopeEndsWhenItsBodyThrows() {
        assertThatIOException()
                .isThrownBy(() -> BigFloat.runWithPrecision(10, () -> {
                    throw new IOException();
                }));
        assertThat(BigFloat.defaultPrecision()).isEqualTo(256);
    }

    @Test
    void aScopeBelongsToItsThread() throws Exception {
        FutureTask<Integer> elsewhere = new FutureTask<>(BigFloat::defaultPrecision);
        int seen = BigFloat.withPrecision(10, () -> {
            new Thread(elsewhere).start();
            return elsewhere.get(60, TimeUnit.SECONDS);
        });
        assertThat(seen).isEqualTo(256);
    }

    @Test
    void refusesAPrecisionOutOfRange() {
        for (int bits : new int[] {0, -1, BigFloat.MAX_PRECISION + 1, Integer.MAX_VALUE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> BigFloat.ONE.sqrt(bits, UP))
                    .withMessage("A precision of %d bits is not supported; use 1 to 3000000", bits);
            assertThatIllegalArgumentException().isThrownBy(() -> BigFloat.withPrecision(bits, () -> 1));
        }
    }

    @Test
    void unnecessaryRoundingDemandsAnExactResult() {
        assertThat(BigFloat.of(9).sqrt(2, UNNECESSARY)).isEqualTo(BigFloat.of(3));
        assertThatThrownBy(() -> BigFloat.parse("0.1", 500, UNNECESSARY))
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContaining("not exact");
    }

    @Test
    void hugeExponentsKeepTheirValue() {
        BigFloat huge = BigFloat.parse("1e999999999", 53, HALF_EVEN);

        assertThat(Floats.exponent(huge)).isEqualTo(3_321_928_091L);
        assertThat(BigFloat.parse(huge.toString(), 53, HALF_EVEN)).isEqualTo(huge);
        assertThat(huge.add(BigFloat.ONE, 53, HALF_EVEN)).isEqualTo(huge);
        assertThat(huge.add(BigFloat.ONE, 53, UP)).isEqualTo(Floats.next(huge, 1));
        assertThat(huge.subtract(BigFloat.ONE, 53, DOWN)).isEqualTo(Floats.next(huge, -1));
        assertThat(BigFloat.parse("3e999999999")
                        .multiply(BigFloat.parse("1e-999999999"))
                        .doubleValue())
                .isEqualTo(3.0);
        assertThatThrownBy(huge::toBigDecimal)
                .isInstanceOf(ArithmeticException.class)
                .hasMessageContaining("more than 1000000 digits");
    }

    @Test
    void overflowAndUnderflowFollowTheMode() {
        MinMax<BigFloat> ends = Floats.floatMinMax(BigFloat.class);
        String beyond = "9".repeat(30);

        assertThat(Floats.exponent(ends.max())).isEqualTo(BigFloat.MAX_EXPONENT);
        assertThat(Floats.exponent(ends.min())).isEqualTo(-BigFloat.MAX_EXPONENT);
        assertThat(BigFloat.parse("1e" + beyond)).isEqualTo(BigFloat.POSITIVE_INFINITY);
        assertThat(BigFloat.parse("1e" + beyond, 256, FLOOR)).isEqualTo(ends.max());
        assertThat(BigFloat.parse("-1e" + beyond, 256, FLOOR)).isEqualTo(BigFloat.NEGATIVE_INFINITY);
        assertThat(BigFloat.parse("-1e-" + beyond)).isEqualTo(BigFloat.ZERO.negate());
        assertThat(BigFloat.parse("1e-" + beyond, 256, CEILING)).isEqualTo(ends.min());
        assertThat(ends.max().add(ends.max()).isInfinite()).isTrue();
        assertThat(Floats.next(ends.max(), 1)).isEqualTo(BigFloat.POSITIVE_INFINITY);
        assertThat(Floats.next(ends.min(), -2)).isEqualTo(ends.min().negate());
        assertThat(BigFloat.ONE.scalb(Long.MAX_VALUE)).isEqualTo(BigFloat.POSITIVE_INFINITY);
        assertThat(BigFloat.ONE.scalb(Long.MIN_VALUE)).isEqualTo(BigFloat.ZERO);
    }

    @Test
    void integerViewsActLikeCasts() {
        for (double x : new double[] {0.9, -2.9, 3e9, -3e9, 0x1p62, 0x1p63, -0x1p63, -1e300, Double.NaN}) {
            assertThat(BigFloat.of(x).longValue()).isEqualTo((long) x);
            assertThat(BigFloat.of(x).intValue()).isEqualTo((int) x);
        }
        assertThat(BigFloat.parse("9007199254740993.9").longValue()).isEqualTo(9_007_199_254_740_993L);
        assertThat(BigFloat.parse("0." + "9".repeat(40)).intValue()).isZero();
    }

    @Test
    void equalityIgnoresPrecisionButNotTheSignOfZero() {
        assertThat(BigFloat.parse("1.5", 2, UP))
                .isEqualTo(BigFloat.parse("1.5", 900, UP))
                .hasSameHashCodeAs(BigFloat.of(3).divide(BigFloat.of(2)));
        assertThat(BigFloat.ZERO).isNotEqualTo(BigFloat.parse("-0"));
        assertThat(BigFloat.NaN.negate()).isEqualTo(BigFloat.NaN).hasSameHashCodeAs(BigFloat.NaN);
    }
}
