package dev.extrafun.number;

import static java.math.RoundingMode.HALF_EVEN;
import static java.math.RoundingMode.UNNECESSARY;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BigFloatArithmeticTest {

    private static final int[] PRECISIONS = {2, 3, 11, 53, 62, 63, 64, 65, 126, 127, 128, 129, 192, 256, 300};

    private final Random random = new Random(1);

    @Test
    void matchesMpfr() {
        List<String[]> rows = Oracle.table("mpfr.tsv");
        assertThat(rows).hasSize(600);
        for (String[] row : rows) {
            int bits = Integer.parseInt(row[1]);
            RoundingMode mode = RoundingMode.valueOf(row[2]);
            BigFloat a = BigFloat.parse(row[3], bits, HALF_EVEN);
            BigFloat b = row[4].isEmpty() ? BigFloat.NaN : BigFloat.parse(row[4], bits, HALF_EVEN);
            BigFloat result = switch (row[0]) {
                case "parse" -> BigFloat.parse(row[3], bits, mode);
                case "add" -> a.add(b, bits, mode);
                case "subtract" -> a.subtract(b, bits, mode);
                case "multiply" -> a.multiply(b, bits, mode);
                case "divide" -> a.divide(b, bits, mode);
                case "sqrt" -> a.sqrt(bits, mode);
                default -> throw new AssertionError(row[0]);
            };
            assertThat(result.toBigDecimal())
                    .as(String.join(" ", row))
                    .isEqualByComparingTo(new BigDecimal(row[5]).multiply(Oracle.twoTo(Integer.parseInt(row[6]))));
        }
    }

    @Test
    void roundsTheExactResultOnceAtMixedPrecisions() {
        for (int i = 0; i < 3_000; i++) {
            BigDecimal a = anyValue(anyPrecision());
            BigDecimal b = random.nextInt(8) == 0
                    ? a.add(a.multiply(Oracle.twoTo(-anyPrecision())))
                    : anyValue(anyPrecision());
            checkAllOperations(a, b, anyPrecision(), Oracle.anyMode(random));
        }
    }

    @Test
    void longOperandsTakeTheSubquadraticPaths() {
        for (int bits : new int[] {2_048, 2_200, 17_000}) {
            checkAllOperations(anyValue(bits), anyValue(bits), bits, Oracle.anyMode(random));
            BigFloat a = exactly(anyValue(bits));
            BigFloat b = exactly(anyValue(bits));
            assertThat(a.multiply(b, 2 * bits, UNNECESSARY).divide(b, bits, UNNECESSARY))
                    .isEqualTo(a);
        }
    }

    @Test
    void longDivisionSurvivesAwkwardDigits() {
        for (int i = 0; i < 20_000; i++) {
            int words = 1 + random.nextInt(4);
            int digits = 1 + random.nextInt(4);
            BigInteger divisor = Oracle.awkwardBits(random, 64 * words).setBit(64 * words - 1);
            BigInteger quotient = Oracle.awkwardBits(random, 64 * digits - 1);
            BigInteger rest = random.nextBoolean()
                    ? divisor.subtract(BigInteger.ONE)
                    : Oracle.awkwardBits(random, 64 * words - 1);
            long[] dividend = Limbs.window(Limbs.of(quotient.multiply(divisor).add(rest)), 0, words + digits);

            assertThat(Limbs.toBigInteger(Limbs.divide(dividend, Limbs.of(divisor))))
                    .isEqualTo(quotient);
            assertThat(Limbs.toBigInteger(dividend)).isEqualTo(rest);
        }
    }

    @Test
    void equalsDoubleAt53BitsThroughoutTheNormalRange() {
        int compared = 0;
        for (int i = 0; i < 10_000; i++) {
            double a = Double.longBitsToDouble(random.nextLong());
            double b = random.nextBoolean()
                    ? Double.longBitsToDouble(random.nextLong())
                    : Math.scalb(a * random.nextGaussian(), random.nextInt(-60, 60));
            BigFloat x = BigFloat.of(a, 53, UNNECESSARY);
            BigFloat y = BigFloat.of(b, 53, UNNECESSARY);
            double[] expected = {a + b, a - b, a * b, a / b, Math.sqrt(a)};
            List<BigFloat> actual = BigFloat.withPrecision(
                    53, () -> List.of(x.add(y), x.subtract(y), x.multiply(y), x.divide(y), x.sqrt()));
            for (int op = 0; op < expected.length; op++) {
                if (Double.isFinite(expected[op]) && Math.abs(expected[op]) > Double.MIN_NORMAL) {
                    assertThat(actual.get(op)).as("%s and %s", a, b).isEqualTo(BigFloat.of(expected[op]));
                    compared++;
                }
            }
        }
        assertThat(compared).isGreaterThan(35_000);
    }

    @Test
    void specialValuesBehaveAsInHardware() {
        double[] values = {0.0, -0.0, 4, -4, 0.25, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};
        for (double a : values) {
            BigFloat x = BigFloat.of(a);
            assertThat(x.sqrt()).isEqualTo(BigFloat.of(Math.sqrt(a)));
            assertThat(x.negate()).isEqualTo(BigFloat.of(-a));
            assertThat(x.abs()).isEqualTo(BigFloat.of(Math.abs(a)));
            assertThat(x.signum()).isEqualTo((int) Math.signum(a));
            assertThat((Object) x.doubleValue()).isEqualTo(a);
            for (double b : values) {
                BigFloat y = BigFloat.of(b);
                assertThat(List.of(x.add(y), x.subtract(y), x.multiply(y), x.divide(y)))
                        .map(BigFloat::doubleValue)
                        .as("%s and %s", a, b)
                        .containsExactly(a + b, a - b, a * b, a / b);
                assertThat(x.compareTo(y)).isEqualTo(Double.compare(a, b));
            }
        }
        assertThat(BigFloat.ONE.subtract(BigFloat.ONE, 9, RoundingMode.FLOOR)).isEqualTo(BigFloat.of(-0.0));
        assertThat(BigFloat.ZERO.subtract(BigFloat.ZERO, 9, RoundingMode.FLOOR)).isEqualTo(BigFloat.of(-0.0));
    }

    @Test
    void parsesAndPrintsAnyDecimal() {
        for (int i = 0; i < 1_500; i++) {
            int bits = anyPrecision();
            RoundingMode mode = Oracle.anyMode(random);
            BigDecimal value =
                    new BigDecimal(new BigInteger(1 + random.nextInt(200), random), random.nextInt(-900, 900));
            if (random.nextBoolean()) {
                BigDecimal tie = anyValue(bits + 1).multiply(Oracle.twoTo(random.nextInt(-900, 900)));
                value = tie.add(BigDecimal.valueOf(random.nextInt(-1, 2), tie.scale() + 1));
            }
            BigFloat parsed = BigFloat.parse(value.toString(), bits, mode);

            assertThat(parsed.toBigDecimal()).as("%s", value).isEqualByComparingTo(Oracle.round(value, bits, mode));
            assertThat(BigFloat.parse(parsed.toString(), bits, HALF_EVEN)).isEqualTo(parsed);
            BigDecimal printed = new BigDecimal(parsed.toString());
            assertThat(printed).isEqualByComparingTo(parsed.toBigDecimal().setScale(printed.scale(), HALF_EVEN));
        }
    }

    private static void checkAllOperations(BigDecimal a, BigDecimal b, int bits, RoundingMode mode) {
        BigFloat x = exactly(a);
        BigFloat y = exactly(b);
        List<BigFloat> actual = List.of(
                x.add(y, bits, mode),
                x.subtract(y, bits, mode),
                x.multiply(y, bits, mode),
                x.divide(y, bits, mode),
                x.abs().sqrt(bits, mode));
        assertThat(actual).extracting(BigFloat::precision).containsOnly(bits);
        assertThat(actual)
                .map(BigFloat::toBigDecimal)
                .as(() -> a + " and " + b + " at " + bits + " bits, " + mode)
                .usingElementComparator(BigDecimal::compareTo)
                .containsExactly(
                        Oracle.round(a.add(b), bits, mode),
                        Oracle.round(a.subtract(b), bits, mode),
                        Oracle.round(a.multiply(b), bits, mode),
                        Oracle.divide(a, b, bits, mode),
                        Oracle.round(Oracle.sqrt(a.abs(), bits), bits, mode));
        assertThat(x.compareTo(y)).isEqualTo(a.compareTo(b));
    }

    private static BigFloat exactly(BigDecimal value) {
        return BigFloat.of(value, value.unscaledValue().bitLength() + 1, UNNECESSARY);
    }

    private int anyPrecision() {
        return PRECISIONS[random.nextInt(PRECISIONS.length)];
    }

    private BigDecimal anyValue(int bits) {
        int spread = random.nextBoolean() ? 3 : 200;
        BigDecimal value = new BigDecimal(Oracle.awkwardBits(random, bits).setBit(bits - 1))
                .multiply(Oracle.twoTo(random.nextInt(-spread, spread) - bits));
        return random.nextBoolean() ? value : value.negate();
    }
}
