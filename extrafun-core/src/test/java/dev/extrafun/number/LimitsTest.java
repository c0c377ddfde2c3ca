package dev.extrafun.number;

import static java.math.RoundingMode.HALF_EVEN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.extrafun.random.MersenneTwister;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In 16 MB, any attempt to expand one of these inputs would run out of memory. */
@Tag("slow")
class LimitsTest {

    @Test
    void oversizedInputIsRefusedUnderASmallHeap(@TempDir Path directory) throws Exception {
        assertThat(ForkedJvm.run(directory, "-Xmx16m", LimitsTest.class.getName()))
                .contains("all checked");
    }

    public static void main(String[] arguments) {
        refusesLongText();
        refusesHighPrecision();
        leavesHugeExponentsUnexpanded();
        System.out.println("all checked");
    }

    private static void refusesLongText() {
        for (CharSequence text : List.of(new Nines(Integer.MAX_VALUE), "9".repeat(Numbers.MAX_DIGITS + 1))) {
            for (Class<? extends Number> type : ParserFuzzTarget.TYPES) {
                assertThatExceptionOfType(NumberFormatException.class)
                        .isThrownBy(() -> Numbers.parse(type, text))
                        .withMessageContaining("the limit is 1000000 digits");
            }
        }
    }

    private static void refusesHighPrecision() {
        int bits = Integer.MAX_VALUE;
        BigFloat three = BigFloat.of(3);
        assertThatIllegalArgumentException().isThrownBy(() -> BigFloat.parse("0.1", bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> BigFloat.of(BigFraction.of(1, 3), bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> three.add(three, bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> three.multiply(three, bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> three.divide(three, bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> three.sqrt(bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> Irrational.PI.toBigFloat(bits, HALF_EVEN));
        assertThatIllegalArgumentException().isThrownBy(() -> new MersenneTwister(1).nextBigFloat(bits));
        assertThatIllegalArgumentException().isThrownBy(() -> Digits.bin(1, bits));
    }

    private static void leavesHugeExponentsUnexpanded() {
        for (String text : List.of("1e999999999", "-1e-999999999")) {
            BigFloat big = BigFloat.parse(text);
            BigDecimal decimal = Numbers.parse(BigDecimal.class, text);

            assertThat(big.add(BigFloat.ONE)).isIn(big, BigFloat.ONE);
            assertThat(BigFloat.parse(big.toString())).isEqualTo(big).isEqualTo(BigFloat.of(decimal));
            assertThat(Numbers.compare(big, decimal)).isNotZero();
            assertThat(Floats.isApprox(big, decimal)).isTrue();
            assertThat(Numbers.tryParse(BigFraction.class, text)).isEmpty();
            assertThatExceptionOfType(ArithmeticException.class).isThrownBy(big::toBigDecimal);
            for (Number value : List.of(big, decimal)) {
                assertThat((Object) Numbers.convert(value, double.class)).isEqualTo(Double.parseDouble(text));
                for (Class<? extends Number> type : List.of(Long.class, BigInteger.class, BigFraction.class)) {
                    assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> Numbers.convert(value, type));
                }
            }
        }
    }

    /** A text that takes no memory until someone copies it. */
    private record Nines(int length) implements CharSequence {

        @Override
        public char charAt(int index) {
            return '9';
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return new Nines(end - start);
        }

        @Override
        public String toString() {
            return "9".repeat(length);
        }
    }
}
