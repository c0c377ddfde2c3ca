package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.apache.commons.numbers.fraction.Fraction;
import org.junit.jupiter.api.Test;

class NumbersTest {

    @Test
    void everyTypeConvertsToEveryOther() {
        for (Class<? extends Number> from : ParserFuzzTarget.TYPES) {
            assertThat(Numbers.one(from).intValue()).isOne();
            assertThat(Numbers.isZero(Numbers.zero(from))).isTrue();
            for (Class<? extends Number> to : ParserFuzzTarget.TYPES) {
                assertThat(Numbers.convert(Numbers.parse(from, "100"), to)).isEqualTo(Numbers.parse(to, "100"));
            }
        }
        assertThat(Numbers.convert(new AtomicLong(7), byte.class)).isEqualTo((byte) 7);
        assertThat(Numbers.convert(Fraction.of(3, -4), BigDecimal.class)).isEqualTo("-0.75");
    }

    @Test
    void conversionToAnIntegerIsExactOrThrows() {
        assertThat(Numbers.convert(42.0, Integer.class)).isEqualTo(42);
        assertThat(Numbers.convert(new BigDecimal("-4200.00E-2"), long.class)).isEqualTo(-42);
        assertThat(Numbers.convert(-0x1p63, long.class)).isEqualTo(Long.MIN_VALUE);
        assertThat(Numbers.convert(Double.valueOf("1e23"), BigInteger.class))
                .isEqualTo(new BigInteger("99999999999999991611392"));
        assertThatExceptionOfType(ArithmeticException.class)
                .isThrownBy(() -> Numbers.convert(42.5, Integer.class))
                .withMessage("Cannot convert 42.5 to Integer: it is not a whole number; round it first");
        assertThatThrownBy(() -> Numbers.convert(128, byte.class))
                .hasMessage("Cannot convert 128 to Byte: it is outside the range -128 to 127; use a wider type");
        assertThatThrownBy(() -> Numbers.convert(0x1p63, long.class)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Numbers.convert(Double.NaN, int.class)).hasMessageContaining("not finite");
        assertThatThrownBy(() -> Numbers.convert(BigInteger.TEN.pow(5_000), int.class))
                .message()
                .startsWith("Cannot convert about ")
                .hasSizeLessThan(160);
    }

    @Test
    void conversionToAFloatRoundsOnce() {
        // Through a double this would land on the tie, and then go down.
        assertThat(Numbers.convert(new BigDecimal("16777217.0000000000001"), float.class))
                .isEqualTo(16_777_218f);
        assertThat(Numbers.convert(BigFraction.of(1, 3), double.class)).isEqualTo(1.0 / 3);
        assertThat((Object) Numbers.convert(new BigDecimal("-1e-400"), double.class))
                .isEqualTo(-0.0);
    }

    @Test
    void conversionToDecimalsAndFractionsIsExact() {
        assertThat(Numbers.convert(0.1, BigDecimal.class))
                .isEqualTo("0.1000000000000000055511151231257827021181583404541015625");
        assertThat(Numbers.convert(new BigDecimal("0.10"), BigFraction.class)).isEqualTo(BigFraction.of(1, 10));
        assertThatThrownBy(() -> Numbers.convert(BigFraction.of(1, 3), BigDecimal.class))
                .hasMessageContaining("no finite decimal form");
        for (int fives = 0; fives < 200; fives++) {
            BigInteger denominator = BigInteger.valueOf(5).pow(fives).shiftLeft(7);
            assertThat(Numbers.convert(BigFraction.of(BigInteger.ONE, denominator), BigDecimal.class))
                    .isEqualTo(BigDecimal.ONE.divide(new BigDecimal(denominator)));
        }
    }

    @Test
    void promotionFindsTheCommonType() {
        assertThat(Numbers.promote()).isEmpty();
        assertThat(Numbers.promote((byte) 1, 2L)).containsExactly(1L, 2L);
        assertThat(Numbers.promote(1, Unsigned.of(2))).containsExactly(Unsigned.of(1), Unsigned.of(2));
        assertThat(Numbers.promote(-1L, Unsigned.of(2))).containsExactly(-1L, 2L);
        assertThat(Numbers.promote(Int128.ONE, 2f)).containsExactly(1f, 2f);
        assertThat(Numbers.promote(1, new BigDecimal("0.5"))).containsExactly(BigDecimal.ONE, new BigDecimal("0.5"));
        assertThat(Numbers.promote(BigDecimal.ONE, BigFraction.of(1, 3))).hasOnlyElementsOfType(BigFraction.class);
        assertThat(Numbers.promote(0.5, BigInteger.ONE, 2)).hasOnlyElementsOfType(BigFloat.class);
        assertThatThrownBy(() -> Numbers.promote(-1, Unsigned.of(2))).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void comparisonIsExactAcrossTypes() {
        List<Number> ascending = List.of(
                Float.NEGATIVE_INFINITY,
                new BigDecimal("-1e999999999"),
                Int128.MIN_VALUE,
                BigFraction.of(1, -3),
                -0.0,
                BigFloat.parse("1e-999999999"),
                Float16.of(0.1),
                new BigDecimal("0.1"),
                0.1,
                0.1f,
                0x1p53,
                (1L << 53) + 1,
                Long.MAX_VALUE,
                0x1p63,
                Unsigned.of(-1L),
                BigFloat.parse("1e999999999", 500, RoundingMode.DOWN),
                new BigDecimal("1e999999999"),
                BigFloat.parse("1e999999999", 500, RoundingMode.UP),
                Float16.POSITIVE_INFINITY,
                BigFloat.NaN);
        for (int i = 0; i < ascending.size(); i++) {
            for (int j = 0; j < ascending.size(); j++) {
                assertThat(Numbers.compare(ascending.get(i), ascending.get(j)))
                        .as("%d and %d", i, j)
                        .isEqualTo(Integer.compare(i, j));
            }
        }
        assertThat(Numbers.compare(-0.0, 0f)).isZero();
        assertThat(Numbers.compare(Double.NaN, BigFloat.NaN)).isZero();
        assertThat(Numbers.compare(Double.MIN_NORMAL, new BigDecimal(Double.MIN_NORMAL)))
                .isZero();
    }

    @Test
    void classifiesByValue() {
        List<Number> even = List.of(0, -2L, -0.0, -2.0, 1e300, new BigDecimal("-4.00"), new BigDecimal("1e999999999"));
        List<Number> odd = List.of(-1, -1.0, UInt128.MAX_VALUE, new BigDecimal("-1.0"), BigFraction.of(9, 3));
        List<Number> neither = List.of(
                2.5, Double.NaN, BigFloat.POSITIVE_INFINITY, BigFraction.of(1, 3), new BigDecimal("1e-999999999"));

        assertThat(even).allMatch(Numbers::isInteger).allMatch(Numbers::isEven).noneMatch(Numbers::isOdd);
        assertThat(odd).allMatch(Numbers::isInteger).allMatch(Numbers::isOdd).noneMatch(Numbers::isEven);
        assertThat(neither)
                .noneMatch(n -> Numbers.isInteger(n) || Numbers.isOdd(n) || Numbers.isEven(n) || Numbers.isZero(n));
        assertThat(Numbers.isZero(List.of(0, -0.0, Complex.ZERO))).isTrue();
        assertThat(Numbers.isZero(List.of(0, Complex.I))).isFalse();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Numbers.isReal(List.of("1")))
                .withMessageContaining("String");
    }

    @Test
    void bigKeepsTheValue() {
        assertThat(Numbers.big(Unsigned.of(-1L))).isEqualTo(new BigInteger("18446744073709551615"));
        assertThat(Numbers.big(Float16.ONE)).isEqualTo(BigFloat.ONE);
        assertThat(Numbers.big(BigDecimal.TEN)).isEqualTo(BigDecimal.TEN);
        assertThat(BigFloat.withPrecision(8, () -> Numbers.big(0.1)).doubleValue())
                .isEqualTo(0.1);
    }

    @Test
    void typesKnowTheirEnds() {
        assertThat(Numbers.typeMinMax(short.class)).isEqualTo(new MinMax<>(Short.MIN_VALUE, Short.MAX_VALUE));
        assertThat(Numbers.typeMinMax(Int128.class)).isEqualTo(new MinMax<>(Int128.MIN_VALUE, Int128.MAX_VALUE));
        assertThat(Numbers.typeMinMax(UInt128.class)).isEqualTo(new MinMax<>(UInt128.ZERO, UInt128.MAX_VALUE));
        assertThat(Numbers.typeMinMax(Float16.class))
                .isEqualTo(new MinMax<>(Float16.NEGATIVE_INFINITY, Float16.POSITIVE_INFINITY));
        assertThatIllegalArgumentException().isThrownBy(() -> Numbers.typeMinMax(BigInteger.class));
    }

    @Test
    void powerThrowsExactlyWhenItDoesNotFit() {
        Random random = new Random(7);
        for (int i = 0; i < 2_000; i++) {
            long base = random.nextLong() >> random.nextInt(40, 64);
            int exponent = random.nextInt(random.nextBoolean() ? 8 : 66);
            BigInteger exact = BigInteger.valueOf(base).pow(exponent);
            if (exact.bitLength() < 64) {
                assertThat(Numbers.pow(base, exponent)).isEqualTo(exact.longValue());
            } else {
                assertThatThrownBy(() -> Numbers.pow(base, exponent)).hasMessageContaining("does not fit a long");
            }
        }
        assertThat(Numbers.pow(-2, 63)).isEqualTo(Long.MIN_VALUE);
        assertThat(Numbers.pow(-1, -3)).isEqualTo(-1);
        assertThatThrownBy(() -> Numbers.pow(2, -1)).hasMessageContaining("not a whole number");
    }
}
