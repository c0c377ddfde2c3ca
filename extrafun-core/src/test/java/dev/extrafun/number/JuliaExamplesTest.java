package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.random.MersenneTwister;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Results that Julia prints, from the calls that docs/julia.md gives for them. */
class JuliaExamplesTest {

    @Test
    void digitsAndBits() {
        assertThat(List.of(Digits.bin(10, 2), Digits.bin(10, 8), Digits.base(13, 5, 4), Digits.base(5, 13, 4)))
                .containsExactly("1010", "00001010", "0005", "0023");
        assertThat(Digits.bits(4L)).isEqualTo("0".repeat(61) + "100");
        assertThat(Digits.bits(2.2)).isEqualTo("0100000000000001100110011001100110011001100110011001100110011010");
        assertThat(Digits.bits(0.1)).isEqualTo("0011111110111001100110011001100110011001100110011001100110011010");
        assertThat(Digits.hexBits(2.2)).isEqualTo("400199999999999a");
        assertThat(Digits.hex(12345)).isEqualTo("3039");
        assertThat(HexFormat.of().parseHex(Digits.hex(12345))).containsExactly(0x30, 0x39);
        assertThat(HexFormat.of().formatHex(new byte[] {0x30, 0x39})).isEqualTo("3039");
    }

    @Test
    void swappingAndCountingBits() {
        assertThat(Long.reverseBytes(4)).isEqualTo(288_230_376_151_711_744L);
        assertThat(Long.reverseBytes(288_230_376_151_711_744L)).isEqualTo(4);
        assertThat(Digits.bin(1)).isEqualTo("1");
        assertThat(Digits.bin(Long.reverseBytes(1))).isEqualTo("1" + "0".repeat(56));
        assertThat(Long.bitCount(7)).isEqualTo(3);
        assertThat(Integer.bitCount(~0xffff)).isEqualTo(16);
        assertThat(Integer.bitCount(Byte.toUnsignedInt((byte) -1))).isEqualTo(8);
        assertThat(Byte.SIZE - Integer.bitCount(Byte.toUnsignedInt((byte) 7))).isEqualTo(5);
        assertThat(Integer.numberOfLeadingZeros(Byte.toUnsignedInt((byte) 1)) - 24)
                .isEqualTo(7);
        assertThat(Integer.numberOfTrailingZeros((byte) 0 | 1 << Byte.SIZE)).isEqualTo(8);
        assertThat(Integer.numberOfLeadingZeros(1)).isEqualTo(31);
        assertThat(Digits.leadingOnes(Numbers.convert(Numbers.pow(2, 32) - 2, Unsigned.UInt32.class)))
                .isEqualTo(31);
        assertThat(Long.numberOfTrailingZeros(2)).isEqualTo(1);
        assertThat(Digits.trailingOnes(3)).isEqualTo(2);
    }

    @Test
    void identitiesAndPredicates() {
        Double x = 3.7;

        assertThat(Numbers.one(x.getClass())).isEqualTo(1.0);
        assertThat(Numbers.one(long.class)).isEqualTo(1L);
        assertThat(List.of(
                        Double.isFinite(5),
                        Numbers.isInteger(4.0),
                        Numbers.isReal(5.0),
                        Numbers.isOdd(9),
                        Numbers.isEven(10)))
                .containsOnly(true);
        assertThat(List.of(
                        Float.isFinite(Float.NaN),
                        Numbers.isReal(List.of(4.0, Complex.I)),
                        Numbers.isOdd(10),
                        Numbers.isEven(9)))
                .containsOnly(false);
    }

    @Test
    void constants() {
        assertThat(Stream.of(Irrational.values()))
                .map(constant -> String.valueOf(constant.toDouble()).substring(0, 15))
                .containsExactly(
                        "3.1415926535897", "2.7182818284590", "0.5772156649015", "0.9159655941772", "1.6180339887498");
        assertThat(Irrational.PI.toDouble(RoundingMode.FLOOR)).isEqualTo(3.141592653589793);
        assertThat(Irrational.PI.toDouble(RoundingMode.CEILING)).isEqualTo(3.1415926535897936);
    }

    @Test
    void floatsAndRounding() {
        assertThat(Floats.significand(15.2) / 15.2).isEqualTo(0.125);
        assertThat(Floats.significand(15.2) * 8).isEqualTo(15.2);
        assertThat(Floats.toFloat(1.0 / 3, RoundingMode.FLOOR)).isEqualTo(0.3333333f);
        assertThat(Floats.toFloat(1.0 / 3, RoundingMode.CEILING)).isEqualTo(0.33333334f);
        assertThat(FloatContext.FLOAT64.add(1.1, 0.1)).isEqualTo(1.2000000000000002);
        assertThat(FloatContext.FLOAT64.withRounding(RoundingMode.FLOOR).add(1.1, 0.1))
                .isEqualTo(1.2);
        assertThat(List.of(Floats.next(0.0, 1), Floats.eps(0.0))).containsOnly(Numbers.parse(double.class, "5.0e-324"));
        assertThat(Floats.invSqrt(4)).isEqualTo(0.5);
    }

    @Test
    void bigNumbers() {
        assertThat(Numbers.parse(BigInteger.class, "42")).isEqualTo(42);
        assertThat(Numbers.big(313)).isEqualTo(313);
        assertThat(BigFloat.of(2.1))
                .hasToString("2.100000000000000088817841970012523233890533447265625000000000000000000000000000");
        assertThat(BigFloat.parse("2.1"))
                .hasToString("2.099999999999999999999999999999999999999999999999999999999999999999999999999986");
    }

    @Test
    void defaultPrecision() {
        FloatContext.FLOAT32.run(() -> {
            FloatContext context = FloatContext.current();
            double z = context.add(context.uniform(new MersenneTwister(1)), 1);

            assertThat(context.round(7.3)).isEqualTo(7.3f);
            assertThat(context.divide(1, 3)).isEqualTo(1f / 3f);
            assertThat(context.add(1.0, 2.0)).isEqualTo(3f);
            assertThat(z).isBetween(1.0, 2.0).isEqualTo((float) z);
        });
    }

    @Test
    void promotion() {
        assertThat(Numbers.promote(1, 2, 3.0)).containsExactly(1.0, 2.0, 3.0);
        assertThat(Numbers.promoteToComplex(List.of(1, 2, 3.0, Complex.ofCartesian(3, 2))))
                .map(Complex::toString)
                .containsExactly("(1.0,0.0)", "(2.0,0.0)", "(3.0,0.0)", "(3.0,2.0)");
    }

    @Test
    void powersOfTen() {
        assertThat(List.of(1.0 / Numbers.pow(10, 17), 1.0 / Numbers.pow(10, 18)))
                .containsExactly(1e-17, 1e-18);
        assertThatThrownBy(() -> Numbers.pow(10, 19)).hasMessage("10^19 does not fit a long; use BigInteger.pow");
        assertThat(IntStream.rangeClosed(19, 21).mapToDouble(i -> 1 / Math.pow(10, i)))
                .containsExactly(1e-19, 1e-20, 1e-21);
        assertThat(IntStream.rangeClosed(17, 21)
                        .mapToObj(i -> BigFloat.ONE
                                .divide(BigFloat.of(Numbers.big(10).pow(i)))
                                .toString()))
                .containsExactly(
                        "9." + "9".repeat(76) + "67e-18",
                        "9." + "9".repeat(76) + "97e-19",
                        "9." + "9".repeat(76) + "97e-20",
                        "1." + "0".repeat(76) + "04e-20",
                        "9." + "9".repeat(76) + "27e-22");
    }

    @Test
    void integerOverflow() {
        long min = Numbers.typeMinMax(long.class).min();
        long max = Numbers.typeMinMax(long.class).max();

        assertThat(List.of(min, min * min, max, max * max))
                .containsExactly(-9_223_372_036_854_775_808L, 0L, 9_223_372_036_854_775_807L, 1L);
        assertThat(Numbers.big(10).pow(19).longValue()).isEqualTo(-8_446_744_073_709_551_616L);
        assertThatThrownBy(() -> Numbers.pow(max, 2)).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void doublesAgainstBigFloats() {
        BigFloat big = BigFloat.parse("26.1");
        BigFloat tenth = big.subtract(BigFloat.parse("26"));

        assertThat(Numbers.compare(26.1, big)).isNotZero();
        assertThat(Numbers.compare(26.0, BigFloat.parse("26.0"))).isZero();
        assertThat(Numbers.compare(26.1 - 0.1, big.subtract(BigFloat.of(0.1)))).isNotZero();
        assertThat(Numbers.compare(26.1 - 0.1, big.subtract(BigFloat.parse("0.1"))))
                .isZero();
        assertThat(Numbers.compare(26.125 - 0.125, BigFloat.parse("26.125").subtract(BigFloat.of(0.125))))
                .isZero();
        assertThat(Floats.isApprox(26.1, big)).isTrue();
        assertThat(Floats.isApprox(26.1 - 0.1, big.subtract(BigFloat.of(0.1)))).isTrue();
        assertThat(tenth).hasToString("1." + "0".repeat(75) + "553e-01");
        assertThat(Numbers.compare(26.1 - 26, tenth)).isPositive();
        assertThat(Numbers.big(0.1).toBigDecimal().setScale(80))
                .hasToString("0.10000000000000000555111512312578270211815834045410156250000000000000000000000000");
    }

    @Test
    void ranges() {
        Range range = Range.closed(0, Math.sqrt(6), 1e-3);

        assertThat(range).hasToString("0.0:0.001:2.449").hasSize(2450);
        assertThat(range).startsWith(0.0, 0.001, 0.002, 0.003).endsWith(2.446, 2.447, 2.448, 2.449);
        assertThat(range.get(99)).isEqualTo(0.099);
        assertThat(range.doubleStream().map(StrictMath::sin).toArray())
                .startsWith(0.0, 0.0009999998333333417, 0.0019999986666669333, 0.002999995500002025)
                .endsWith(0.6408405168240852, 0.6400725224915994, 0.6393038880866445, 0.6385346143778549);
    }

    @Test
    void angles() {
        assertThat(List.of(Angles.cis(Math.PI), Angles.cis(-Math.PI))).containsOnly(Complex.ofCartesian(-1, 0));
        assertThat(Angles.cis(2 * Math.PI)).isEqualTo(Complex.ONE);
        assertThat(Numbers.isReal(Complex.ofCis(Math.PI))).isFalse();
    }

    @Test
    void signsAndConversions() {
        assertThat(Unsigned.of((byte) -1)).hasToString("255");
        assertThat(Unsigned.of((byte) -1).signed()).isEqualTo((byte) -1);
        assertThat(Int128.of(-1).unsigned()).isEqualTo(UInt128.MAX_VALUE);
        assertThat(Numbers.convert(BigFraction.of(3, 4), double.class)).isEqualTo(0.75);
        assertThat(Digits.fromHexBits(double.class, "400199999999999a")).isEqualTo(2.2);
        assertThatThrownBy(() -> HexFormat.of().parseHex("fff")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void precisions() {
        assertThat(List.of(FloatContext.FLOAT16, FloatContext.FLOAT32, FloatContext.FLOAT64))
                .map(FloatContext::precision)
                .containsExactly(11, 24, 53);
        assertThat(BigFloat.defaultPrecision()).isEqualTo(256);
        assertThat(BigFloat.withPrecision(40, () -> BigFloat.of(2.1)).precision())
                .isEqualTo(40);
    }

    @Test
    void sizes() {
        assertThat(List.of(new long[4].length * Long.BYTES, new BitSet(36).size() / 8, new BitSet(65).size() / 8))
                .containsExactly(32, 8, 16);
        assertThat("hello world".getBytes(StandardCharsets.UTF_8)).hasSize(11);
    }
}
