package dev.extrafun.number;

import static dev.extrafun.number.FloatContext.FLOAT16;
import static dev.extrafun.number.FloatContext.FLOAT32;
import static dev.extrafun.number.FloatContext.FLOAT64;
import static java.math.BigDecimal.ONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FloatContextTest {

    private final Random random = new Random(4);

    @ParameterizedTest
    @ValueSource(ints = {16, 32, 64})
    void everyModeRoundsTheExactResult(int width) {
        for (int i = 0; i < 48_000 / width; i++) {
            RoundingMode mode = Oracle.anyMode(random);
            FloatContext context = FloatContext.ofBits(width).withRounding(mode);
            double x = anyValue(width);
            double y = anyValue(width);
            if (Math.abs(x) == Math.abs(y)) {
                continue;
            }
            BigDecimal a = new BigDecimal(x);
            BigDecimal b = new BigDecimal(y);

            assertThat(results(context, x, y))
                    .as("%s and %s in %s", x, y, context)
                    .containsExactly(
                            Oracle.ieee(a.add(b), ONE, width, mode),
                            Oracle.ieee(a.subtract(b), ONE, width, mode),
                            Oracle.ieee(a.multiply(b), ONE, width, mode),
                            Oracle.ieee(a, b, width, mode),
                            Oracle.ieee(Oracle.sqrt(a.abs(), 53), ONE, width, mode));
            assertThat((Object) context.round(a.multiply(b))).isEqualTo(Oracle.ieee(a.multiply(b), ONE, width, mode));
        }
    }

    @Test
    void thirtyTwoBitsAreJavasFloat() {
        for (int i = 0; i < 10_000; i++) {
            double x = anyValue(32) * (1 + random.nextDouble());
            double y = anyValue(32);
            float a = (float) x;
            float b = (float) y;
            double[] expected = {a + b, a - b, a * b, a / b, (float) Math.sqrt(Math.abs(a))};
            assertThat(results(FLOAT32, x, y))
                    .isEqualTo(DoubleStream.of(expected).boxed().toList());
        }
    }

    @Test
    void specialValuesIgnoreTheModeButForTheSignOfAZeroSum() {
        double[] values = {0.0, -0.0, 4, -4, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN};
        for (RoundingMode mode : RoundingMode.values()) {
            for (double a : values) {
                for (double b : values) {
                    boolean floor = mode == RoundingMode.FLOOR;
                    assertThat(results(FLOAT16.withRounding(mode), a, b))
                            .as("%s and %s, %s", a, b, mode)
                            .containsExactly(
                                    floor ? -(-a - b) : a + b,
                                    floor ? -(b - a) : a - b,
                                    a * b,
                                    a / b,
                                    Math.sqrt(Math.abs(a)));
                }
            }
        }
    }

    @Test
    void flushingZeroesSubnormalOperandsAndResults() {
        for (RoundingMode mode : Oracle.MODES) {
            FloatContext flushing = FLOAT32.withRounding(mode).withFlushToZero(true);

            assertThat(List.of(
                            flushing.divide(-Float.MIN_NORMAL, 2),
                            flushing.multiply(Float.MIN_VALUE, 0x1p100),
                            flushing.subtract(1.5 * Float.MIN_NORMAL, Float.MIN_NORMAL),
                            flushing.round(Float.MIN_NORMAL),
                            flushing.withFlushToZero(false).divide(Float.MIN_NORMAL, 2)))
                    .containsExactly(-0.0, 0.0, 0.0, 0x1p-126, 0x1p-127);
        }
    }

    @Test
    void unnecessaryRoundingRefusesInexactOperandsAndResults() {
        FloatContext exact = FLOAT16.withRounding(RoundingMode.UNNECESSARY);

        assertThat(exact.divide(1, 4)).isEqualTo(0.25);
        assertThatThrownBy(() -> exact.divide(1, 3)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> exact.add(0.1, 0)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> exact.multiply(256, 256)).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void uniformDrawsFitTheFormatAndStayBelowOne() {
        for (FloatContext context : List.of(FLOAT16, FLOAT32, FLOAT64)) {
            FloatContext up = context.withRounding(RoundingMode.UP);
            double[] draws =
                    DoubleStream.generate(() -> up.uniform(random)).limit(5_000).toArray();

            assertThat(DoubleStream.of(draws)).allMatch(x -> x >= 0 && x < 1 && up.round(x) == x);
            assertThat(DoubleStream.of(draws).average().orElseThrow()).isBetween(0.48, 0.52);
        }
    }

    @Test
    void scopesNestAndBelongToTheirThread() throws Exception {
        FutureTask<FloatContext> elsewhere = new FutureTask<>(FloatContext::current);
        FLOAT32.run(() -> {
            assertThat(FLOAT16.call(FloatContext::current)).isEqualTo(FLOAT16);
            assertThat(FloatContext.current()).isEqualTo(FLOAT32);
            new Thread(elsewhere).start();
            assertThat(elsewhere.get(60, TimeUnit.SECONDS)).isEqualTo(FLOAT64);
        });
        assertThat(FloatContext.current()).isEqualTo(FLOAT64);
    }

    @Test
    void describesItself() {
        FloatContext context =
                FloatContext.ofBits(32).withRounding(RoundingMode.UP).withFlushToZero(true);

        assertThat(List.<Object>of(context.bits(), context.precision(), context.rounding(), context.flushesToZero()))
                .containsExactly(32, 24, RoundingMode.UP, true);
        assertThat(context)
                .hasToString("FloatContext[32 bits, UP, flush to zero]")
                .isEqualTo(FLOAT32.withFlushToZero(true).withRounding(RoundingMode.UP))
                .isNotEqualTo(FLOAT32);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FloatContext.ofBits(53))
                .withMessageContaining("16, 32 or 64");
    }

    private static List<Double> results(FloatContext context, double a, double b) {
        return List.of(
                context.add(a, b),
                context.subtract(a, b),
                context.multiply(a, b),
                context.divide(a, b),
                context.sqrt(Math.abs(a)));
    }

    /** Finite and not zero; often subnormal, near overflow, near one, or so short that results tie. */
    private double anyValue(int width) {
        int fractionBits = FloatContext.ofBits(width).precision() - 1;
        int top = (1 << (width - fractionBits - 1)) - 2;
        long field = switch (random.nextInt(4)) {
            case 0 -> random.nextInt(3);
            case 1 -> top - random.nextInt(2);
            case 2 -> top / 2 + random.nextInt(-3, 4);
            default -> random.nextInt(top);
        };
        long fraction = Oracle.awkwardBits(random, fractionBits).longValue();
        long bits = Math.max(1, (field << fractionBits) | fraction);
        double value = width == 64
                ? Double.longBitsToDouble(bits)
                : width == 32
                        ? Float.intBitsToFloat((int) bits)
                        : Float16.fromBits((short) bits).doubleValue();
        return random.nextBoolean() ? value : -value;
    }

    @Test
    void aLongIsRoundedOnceAndInTheMode() {
        assertThat(FloatContext.FLOAT64.withRounding(RoundingMode.CEILING).round((1L << 53) + 1))
                .isEqualTo(0x1p53 + 2);
        assertThat(FloatContext.FLOAT32.round((1L << 60) + (1L << 36) + 1)).isEqualTo(0x1p60 + 0x1p37);
    }
}
