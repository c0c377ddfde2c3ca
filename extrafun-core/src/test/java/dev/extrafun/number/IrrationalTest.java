package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IrrationalTest {

    private static final int KNOWN_PLACES = 6_000;

    @ParameterizedTest
    @EnumSource(Irrational.class)
    void roundsCorrectlyAtAnyPrecision(Irrational constant) {
        BigDecimal value = new BigDecimal(known(constant)).multiply(Oracle.twoTo(-KNOWN_PLACES));
        for (int bits : new int[] {2, 24, 53, 256, 5_900, 64, 1_000}) {
            for (RoundingMode mode : Oracle.MODES) {
                assertThat(constant.toBigFloat(bits, mode).toBigDecimal())
                        .as("%d bits, %s", bits, mode)
                        .isEqualByComparingTo(Oracle.round(value, bits, mode));
            }
        }
    }

    /** Correct rounding rests on this bound, which rounded results would hardly ever show to be wrong. */
    @Test
    void everySeriesKeepsWellWithinItsErrorBound() {
        Map<Irrational, IntFunction<BigInteger>> series = Map.of(
                Irrational.PI, Series::pi,
                Irrational.E, Series::e,
                Irrational.EULER_GAMMA, Series::eulerGamma,
                Irrational.CATALAN, Series::catalan,
                Irrational.GOLDEN_RATIO, Series::goldenRatio);
        // 84, 176, 361, 1469 and 5901 are the most places that a power of two serves for γ.
        for (int places : List.of(65, 84, 85, 93, 140, 176, 361, 700, 1_469, 5_901)) {
            series.forEach((constant, compute) -> assertThat(compute.apply(places)
                            .subtract(known(constant).shiftRight(KNOWN_PLACES - places))
                            .abs())
                    .as("%s to %d places", constant, places)
                    .isLessThan(Series.MAX_ERROR.shiftRight(3)));
        }
    }

    @Test
    void shortFormsRoundToNearestOrFollowTheScope() {
        assertThat(Irrational.E.toDouble()).isEqualTo(Math.E);
        assertThat(Irrational.PI.toFloat(RoundingMode.HALF_EVEN)).isEqualTo((float) Math.PI);
        assertThat(BigFloat.withPrecision(53, () -> Irrational.PI.toBigFloat())).isEqualTo(BigFloat.of(Math.PI));
        assertThatThrownBy(() -> Irrational.PI.toDouble(RoundingMode.UNNECESSARY))
                .isInstanceOf(ArithmeticException.class);
    }

    private static BigInteger known(Irrational constant) {
        return Oracle.table("constants.tsv").stream()
                .filter(row -> row[0].equals(constant.name()))
                .map(row -> new BigInteger(row[1], 16))
                .findFirst()
                .orElseThrow();
    }
}
