package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Int128Test {

    private static final BigInteger MODULUS = BigInteger.ONE.shiftLeft(128);
    private static final BigInteger HALF = BigInteger.ONE.shiftLeft(127);

    private final Random random = new Random(2);

    @Test
    void signedAgreesWithBigInteger() {
        for (int i = 0; i < 6_000; i++) {
            BigInteger a = signed(anyValue());
            BigInteger b = signed(anyValue());
            int distance = random.nextInt(-140, 140);
            Int128 x = Int128.of(a);
            Int128 y = Int128.of(b);

            assertThat(Stream.of(
                                    x.add(y),
                                    x.subtract(y),
                                    x.multiply(y),
                                    x.and(y),
                                    x.or(y),
                                    x.xor(y),
                                    x.not(),
                                    x.shiftLeft(distance),
                                    x.shiftRight(distance))
                            .map(Int128::toBigInteger)
                            .toList())
                    .as("%s and %s", a, b)
                    .isEqualTo(expected(a, b, distance, Int128Test::signed));
            checkExact(() -> x.addExact(y), a.add(b), Int128Test::signed);
            checkExact(() -> x.subtractExact(y), a.subtract(b), Int128Test::signed);
            checkExact(() -> x.multiplyExact(y), a.multiply(b), Int128Test::signed);
            checkExact(x::negateExact, a.negate(), Int128Test::signed);
            checkExact(x::absExact, a.abs(), Int128Test::signed);
            if (b.signum() != 0) {
                assertThat(x.divide(y).toBigInteger()).isEqualTo(signed(a.divide(b)));
                assertThat(x.remainder(y).toBigInteger()).isEqualTo(a.remainder(b));
                checkExact(() -> x.divideExact(y), a.divide(b), Int128Test::signed);
            }
            assertThat(x.compareTo(y)).isEqualTo(a.compareTo(b));
            assertThat(x.equals(y)).isEqualTo(a.equals(b));
            assertThat(x.signum()).isEqualTo(a.signum());
            assertThat(x.unsigned().toBigInteger()).isEqualTo(unsigned(a));
            assertThat(views(x)).isEqualTo(views(a));
        }
    }

    @Test
    void unsignedAgreesWithBigInteger() {
        for (int i = 0; i < 6_000; i++) {
            BigInteger a = unsigned(anyValue());
            BigInteger b = unsigned(anyValue());
            int distance = random.nextInt(-140, 140);
            UInt128 x = UInt128.of(a);
            UInt128 y = UInt128.of(b);

            assertThat(Stream.of(
                                    x.add(y),
                                    x.subtract(y),
                                    x.multiply(y),
                                    x.and(y),
                                    x.or(y),
                                    x.xor(y),
                                    x.not(),
                                    x.shiftLeft(distance),
                                    x.shiftRight(distance))
                            .map(UInt128::toBigInteger)
                            .toList())
                    .as("%s and %s", a, b)
                    .isEqualTo(expected(a, b, distance, Int128Test::unsigned));
            checkExact(() -> x.addExact(y), a.add(b), Int128Test::unsigned);
            checkExact(() -> x.subtractExact(y), a.subtract(b), Int128Test::unsigned);
            checkExact(() -> x.multiplyExact(y), a.multiply(b), Int128Test::unsigned);
            if (b.signum() != 0) {
                assertThat(x.divide(y).toBigInteger()).isEqualTo(a.divide(b));
                assertThat(x.remainder(y).toBigInteger()).isEqualTo(a.remainder(b));
            }
            assertThat(x.compareTo(y)).isEqualTo(a.compareTo(b));
            assertThat(x.equals(y)).isEqualTo(a.equals(b));
            assertThat(x.signed().bitCount()).isEqualTo(a.bitCount());
            assertThat(x.signed().numberOfLeadingZeros()).isEqualTo(128 - a.bitLength());
            assertThat(x.signed().numberOfTrailingZeros())
                    .isEqualTo(a.setBit(128).getLowestSetBit());
            assertThat(views(x)).isEqualTo(views(a));
        }
    }

    @Test
    void theEdgesWrapOrThrow() {
        Int128 minusOne = Int128.of(-1);

        assertThat(Int128.MIN_VALUE.divide(minusOne)).isEqualTo(Int128.MIN_VALUE);
        assertThat(Int128.MAX_VALUE.add(Int128.ONE).abs()).isEqualTo(Int128.MIN_VALUE);
        assertThat(minusOne.shiftLeft(Integer.MIN_VALUE)).isEqualTo(minusOne);
        assertThat(UInt128.MAX_VALUE.shiftRight(Integer.MIN_VALUE)).isEqualTo(UInt128.ZERO);
        assertThat(Int128.of(0x0102).reverseBytes()).isEqualTo(Int128.fromBits(0x0201L << 48, 0));
        assertThatThrownBy(() -> Int128.MIN_VALUE.divideExact(minusOne)).hasMessageContaining("does not fit an Int128");
        assertThatThrownBy(() -> Int128.MIN_VALUE.multiplyExact(minusOne)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Int128.ONE.remainder(Int128.ZERO)).hasMessage("Division by zero");
        assertThatThrownBy(() -> Int128.of(HALF)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> UInt128.of(-1)).hasMessageContaining("outside the range 0 to");
    }

    @Test
    void unsignedViewsReadTheSameBits() {
        assertThat(List.of(Unsigned.of((byte) -1), Unsigned.of((short) -1), Unsigned.of(-1), Unsigned.of(-1L)))
                .isSorted()
                .map(Unsigned::toString)
                .containsExactly("255", "65535", "4294967295", "18446744073709551615");
        assertThat(Numbers.convert(200, Unsigned.UInt8.class).signed()).isEqualTo((byte) -56);
        assertThat((Unsigned) Unsigned.of(1)).isEqualTo(Unsigned.of(1)).isNotEqualTo(Unsigned.of(1L));
        for (int i = 0; i < 1_000; i++) {
            BigInteger value = Oracle.awkwardBits(random, 64);
            assertThat(views(Unsigned.of(value.longValue()))).isEqualTo(views(value));
        }
    }

    private static List<BigInteger> expected(BigInteger a, BigInteger b, int distance, UnaryOperator<BigInteger> wrap) {
        return Stream.of(
                        a.add(b),
                        a.subtract(b),
                        a.multiply(b),
                        a.and(b),
                        a.or(b),
                        a.xor(b),
                        a.not(),
                        a.shiftLeft(distance),
                        a.shiftRight(distance))
                .map(wrap)
                .toList();
    }

    private static void checkExact(Supplier<Number> operation, BigInteger exact, UnaryOperator<BigInteger> wrap) {
        Optional<String> outcome;
        try {
            outcome = Optional.of(operation.get().toString());
        } catch (ArithmeticException overflow) {
            outcome = Optional.empty();
        }
        assertThat(outcome)
                .isEqualTo(
                        Optional.of(exact).filter(n -> wrap.apply(n).equals(n)).map(String::valueOf));
    }

    private static List<Object> views(Number n) {
        return List.of(n.toString(), n.intValue(), n.longValue(), n.floatValue(), n.doubleValue());
    }

    private BigInteger anyValue() {
        BigInteger value = Oracle.awkwardBits(random, random.nextBoolean() ? 128 : 1 + random.nextInt(128));
        return random.nextBoolean() ? value : value.negate();
    }

    private static BigInteger signed(BigInteger n) {
        return n.add(HALF).mod(MODULUS).subtract(HALF);
    }

    private static BigInteger unsigned(BigInteger n) {
        return n.mod(MODULUS);
    }
}
