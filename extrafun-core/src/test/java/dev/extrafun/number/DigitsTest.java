package dev.extrafun.number;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DigitsTest {

    @Test
    void paddingFollowsTheSignAndNeverTruncates() {
        assertThat(List.of(Digits.bin(-10, 8), Digits.oct(8), Digits.oct(8, 3), Digits.dec(1234, 2), Digits.dec(0)))
                .containsExactly("-00001010", "10", "010", "1234", "0");
        assertThat(Digits.hex(Long.MIN_VALUE)).isEqualTo("-8000000000000000");
        assertThat(Digits.hex(Unsigned.of((byte) -1), 4)).isEqualTo("00ff");
        assertThat(Digits.base(62, 10 * 62 + 61)).isEqualTo("Az");
    }

    @Test
    void digitsSumToTheNumber() {
        assertThat(Digits.digits(120)).containsExactly(0, 2, 1);
        assertThat(Digits.digits(-120, 10, 4)).containsExactly(0, -2, -1, 0);
        assertThat(Digits.digits(0)).containsExactly(0);
        Random random = new Random(8);
        for (int i = 0; i < 500; i++) {
            BigInteger n = Oracle.awkwardBits(random, 1 + random.nextInt(600));
            int base = Math.max(2, random.nextInt() >>> random.nextInt(1, 32));
            int[] digits = Digits.digits(n, base);
            BigInteger sum = BigInteger.ZERO;
            for (int place = digits.length - 1; place >= 0; place--) {
                sum = sum.multiply(BigInteger.valueOf(base)).add(BigInteger.valueOf(digits[place]));
            }
            assertThat(sum).isEqualTo(n);
        }
    }

    @Test
    void anArrayGetsTheLowestDigitsOrZeros() {
        assertThat(Digits.digitsInto(new int[2], 1234)).containsExactly(4, 3);
        assertThat(Digits.digitsInto(new int[] {9, 9, 9, 9}, 6, 2)).containsExactly(0, 1, 1, 0);
    }

    @Test
    void bitsHaveTheWidthOfTheType() {
        assertThat(Digits.bits((byte) -2)).isEqualTo("11111110");
        assertThat(Digits.bits(Float16.ONE)).isEqualTo("0011110000000000");
        assertThat(Digits.hexBits(-0f)).isEqualTo("80000000");
        assertThat(Digits.leadingOnes(Int128.of(-2))).isEqualTo(127);
        assertThat(Digits.leadingOnes(1)).isZero();
        assertThat(Digits.trailingOnes((short) -1)).isEqualTo(16);
        assertThat(Digits.trailingOnes(BigInteger.valueOf(-9))).isEqualTo(3);
    }

    @Test
    void hexBitsReadBack() {
        for (Number n :
                List.<Number>of(-2.2, 1e-40f, Float16.MIN_VALUE, (byte) -3, Unsigned.of(-1), Int128.MIN_VALUE)) {
            assertThat(Digits.fromHexBits(n.getClass(), Digits.hexBits(n))).isEqualTo(n);
        }
        assertThat(Digits.fromHexBits(double.class, " 0x400199999999999A ")).isEqualTo(2.2);
        assertThat(Digits.fromHexBits(short.class, "0b00")).isEqualTo((short) 0x0b00);
        assertThatThrownBy(() -> Digits.fromHexBits(double.class, "400ccccd"))
                .isInstanceOf(NumberFormatException.class)
                .hasMessageEndingWith("there are 8 digits; its bits take 16");
    }

    @Test
    void refusesWhatHasNoSuchDigits() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Digits.base(63, 1))
                .withMessageContaining("2 to 62");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Digits.digits(1, 1))
                .withMessageContaining("2 or more");
        assertThatIllegalArgumentException().isThrownBy(() -> Digits.bin(1, -1)).withMessageContaining("Cannot pad");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Digits.bits(BigInteger.ONE))
                .withMessageContaining("no fixed size");
        assertThatThrownBy(() -> Digits.hex(2.5)).hasMessageContaining("not a whole number");
        assertThatThrownBy(() -> Digits.trailingOnes(BigInteger.valueOf(-1))).isInstanceOf(ArithmeticException.class);
    }
}
