package dev.extrafun.random;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.extrafun.number.BigFloat;
import dev.extrafun.number.Numbers;
import dev.extrafun.number.UInt128;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DrawsTest {

    private final MersenneTwister random = new MersenneTwister(42);

    @Test
    void fillsEqualSingleDraws() {
        int size = 1_001;
        MersenneTwister single = random.copy();
        double[] doubles = new double[size];
        float[] floats = new float[size];
        long[] longs = new long[size];
        int[] ints = new int[size];
        boolean[] booleans = new boolean[size];
        String[] letters = new String[size];
        List<String> choices = List.of("x", "y", "z");

        random.fill(doubles);
        assertThat(DoubleStream.of(doubles)).allMatch(x -> x == single.nextDouble());
        random.fill(longs);
        assertThat(IntStream.range(0, size)).allMatch(i -> longs[i] == single.nextLong());
        random.fill(floats);
        assertThat(IntStream.range(0, size)).allMatch(i -> floats[i] == single.nextFloat());
        random.fill(ints);
        assertThat(IntStream.of(ints)).allMatch(x -> x == single.nextInt());
        random.fill(booleans);
        assertThat(IntStream.range(0, size)).allMatch(i -> booleans[i] == single.nextBoolean());
        random.fill(letters, choices);
        assertThat(letters).allMatch(x -> x.equals(single.pick(choices)));
        random.fillGaussian(doubles);
        assertThat(DoubleStream.of(doubles)).allMatch(x -> 1 + 2 * x == single.nextGaussian(1, 2));
        random.fillExponential(doubles);
        assertThat(DoubleStream.of(doubles)).allMatch(x -> x == single.nextExponential());
    }

    @Test
    void choicesAreEquallyLikely() {
        long third = 1L << 62;
        assertEven(3, () -> random.pick(List.of("x", "y", "z")));
        assertEven(2, random::nextBoolean);
        assertEven(1, () -> random.nextInt(1));
        assertEven(5, () -> random.nextInt(-2, 3));
        assertEven(3, () -> Math.floorDiv(random.nextLong(Long.MIN_VALUE, third), third));
        assertEven(6, () -> random.nextBigInteger(BigInteger.ONE, BigInteger.valueOf(7)));
        assertEven(
                3,
                () -> random.nextBigInteger(
                                BigInteger.ZERO, BigInteger.valueOf(3).shiftLeft(100))
                        .shiftRight(100));
        assertEven(4, () -> random.nextUInt128().and(UInt128.fromBits(Long.MIN_VALUE, 1)));
        assertEven(8, () -> random.nextBigFloat(3));
    }

    @Test
    void boundedDrawsStayInside() {
        assertThat(random.ints(200, -2, 1).distinct()).containsExactlyInAnyOrder(-2, -1, 0);
        assertThat(Stream.generate(() -> random.nextBigInteger(BigInteger.ONE, BigInteger.valueOf(4)))
                        .limit(200)
                        .distinct())
                .map(BigInteger::intValue)
                .containsExactlyInAnyOrder(1, 2, 3);
    }

    @Test
    void floatsOfEveryTypeCoverTheUnitInterval() {
        List<Supplier<Number>> draws = List.of(
                random::nextFloat,
                random::nextFloat16,
                random::nextBigFloat,
                () -> random.nextComplex().getImaginary());
        for (Supplier<Number> draw : draws) {
            assertEven(4, () -> (int) Math.floor(4 * draw.get().doubleValue()));
            assertThat(Stream.generate(draw).limit(3_000))
                    .allMatch(x -> Numbers.compare(x, 0) >= 0 && Numbers.compare(x, 1) < 0);
        }
        assertThat(BigFloat.withPrecision(70, () -> random.nextBigFloat()).precision())
                .isEqualTo(70);
    }

    /** The reference values all come from the layers, so the tails are checked against the distributions. */
    @Test
    void tailsHaveTheirShareAndTheirMean() {
        double[] draws = new double[4_000_000];

        random.fillGaussian(draws);
        for (int sign : new int[] {1, -1}) {
            double[] tail = DoubleStream.of(draws)
                    .map(x -> sign * x - 3.654152885361009)
                    .filter(x -> x > 0)
                    .toArray();
            assertThat(tail.length).isCloseTo(516, withinPercentage(15));
            assertThat(DoubleStream.of(tail).average().orElseThrow()).isCloseTo(0.243, withinPercentage(15));
        }

        random.fillExponential(draws);
        double[] tail = DoubleStream.of(draws)
                .map(x -> x - 7.69711747013105)
                .filter(x -> x > 0)
                .toArray();
        assertThat(tail.length).isCloseTo(1_817, withinPercentage(10));
        assertThat(DoubleStream.of(tail).average().orElseThrow()).isCloseTo(1, withinPercentage(10));
    }

    /** Recorded from this generator. Users store seeds, so no JVM and no release may change these. */
    @Test
    void seededDrawsNeverChange() {
        double[] draws = new double[200_000];

        random.fillGaussian(draws);
        assertThat(Arrays.hashCode(draws)).isEqualTo(1_393_827_755);
        random.fillExponential(draws);
        assertThat(Arrays.hashCode(draws)).isEqualTo(931_154_011);
        assertThat(List.<Object>of(
                        random.nextInt(),
                        random.nextInt(1_000),
                        random.nextLong(1L << 60),
                        random.nextBoolean(),
                        random.nextFloat(),
                        random.nextFloat16(),
                        random.nextInt128(),
                        random.nextBigFloat(20),
                        random.nextBigInteger(BigInteger.ZERO, BigInteger.TEN.pow(20))))
                .map(Object::toString)
                .containsExactly(
                        "1388974105",
                        "876",
                        "953511200186774147",
                        "false",
                        "0.29527044",
                        "0.458",
                        "122375179303142549061014298254939415317",
                        "9.1436863e-01",
                        "73308934651097380053");
    }

    @Test
    void refusesAnEmptyChoice() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> random.pick(List.of()))
                .withMessageContaining("empty list");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> random.nextInt(0))
                .withMessageContaining("above the origin");
        assertThatIllegalArgumentException().isThrownBy(() -> random.nextBigInteger(BigInteger.ONE, BigInteger.ONE));
        assertThatIllegalArgumentException().isThrownBy(() -> random.nextBits(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> random.nextGaussian(0, -1));
    }

    private static void assertEven(int outcomes, Supplier<Object> draw) {
        assertThat(Stream.generate(draw)
                        .limit(2_000L * outcomes)
                        .collect(groupingBy(Function.identity(), counting()))
                        .values())
                .hasSize(outcomes)
                .allMatch(count -> Math.abs(count - 2_000) < 200);
    }
}
