package dev.extrafun.number;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The digits and bits of numbers of any type that {@link Numbers} knows.
 *
 * <p>Digits are those of a whole number's value: a negative one gets a minus sign before its padding, and one with a
 * fraction is an {@link ArithmeticException}. Bits are those of its representation, so the type counts: {@code 4} has
 * 32 and {@code 4L} has 64. Padding is a least number of digits, up to {@link Numbers#MAX_DIGITS}, and never truncates.
 */
public final class Digits {

    private static final String ONE_CASE = "0123456789abcdefghijklmnopqrstuvwxyz";
    private static final String BOTH_CASES = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    private Digits() {}

    /** The number in base 2. */
    public static String bin(Number n) {
        return base(2, n);
    }

    /** The number in base 2, with at least {@code pad} digits. */
    public static String bin(Number n, int pad) {
        return base(2, n, pad);
    }

    /** The number in base 8. */
    public static String oct(Number n) {
        return base(8, n);
    }

    /** The number in base 8, with at least {@code pad} digits. */
    public static String oct(Number n, int pad) {
        return base(8, n, pad);
    }

    /** The number in base 10. */
    public static String dec(Number n) {
        return base(10, n);
    }

    /** The number in base 10, with at least {@code pad} digits. */
    public static String dec(Number n, int pad) {
        return base(10, n, pad);
    }

    /** The number in base 16, in lower case. */
    public static String hex(Number n) {
        return base(16, n);
    }

    /** The number in base 16, in lower case, with at least {@code pad} digits. */
    public static String hex(Number n, int pad) {
        return base(16, n, pad);
    }

    /** The number in a base from 2 to 62. */
    public static String base(int base, Number n) {
        return base(base, n, 1);
    }

    /** The number in a base from 2 to 62. Letters are lower case up to base 36; above it, capitals come first. */
    public static String base(int base, Number n, int pad) {
        checkTextBase(base);
        int[] digits = digits(n, base, pad);
        String alphabet = base <= ONE_CASE.length() ? ONE_CASE : BOTH_CASES;
        StringBuilder text = new StringBuilder(digits.length + 1);
        boolean negative = false;
        for (int digit : digits) {
            text.append(alphabet.charAt(Math.abs(digit)));
            negative |= digit < 0;
        }
        return text.append(negative ? "-" : "").reverse().toString();
    }

    /** The decimal digits, least significant first. */
    public static int[] digits(Number n) {
        return digits(n, 10);
    }

    /** The digits in any base from 2, least significant first. */
    public static int[] digits(Number n, int base) {
        return digits(n, base, 1);
    }

    /**
     * At least {@code pad} digits, least significant first. Those of a negative number are negative, so that
     * {@code digits[i] * base^i} always sums to the number.
     */
    public static int[] digits(Number n, int base, int pad) {
        if (base < 2) {
            throw new IllegalArgumentException("Base " + base + " is not supported; use 2 or more");
        }
        if (pad < 0 || pad > Numbers.MAX_DIGITS) {
            throw new IllegalArgumentException("Cannot pad to " + pad + " digits; use 0 to " + Numbers.MAX_DIGITS);
        }
        BigInteger value = Numbers.convert(n, BigInteger.class);
        int[] digits = BigIntegers.toDigits(value.abs(), base);
        if (value.signum() < 0) {
            Arrays.setAll(digits, i -> -digits[i]);
        }
        return digits.length < pad ? Arrays.copyOf(digits, pad) : digits;
    }

    /** As {@link #digitsInto(int[], Number, int)}, in base 10. */
    public static int[] digitsInto(int[] target, Number n) {
        return digitsInto(target, n, 10);
    }

    /** Fills and returns the array: with the least significant digits if it is short, and with zeros if it is long. */
    public static int[] digitsInto(int[] target, Number n, int base) {
        int[] digits = digits(n, base, 0);
        Arrays.setAll(target, i -> i < digits.length ? digits[i] : 0);
        return target;
    }

    /** All bits of a number of fixed size, most significant first: two's complement, or sign, exponent and fraction. */
    public static String bits(Number n) {
        Pattern pattern = Pattern.of(n);
        return bin(pattern.bits, pattern.width);
    }

    /** The same bits as {@link #bits}, four to a digit. */
    public static String hexBits(Number n) {
        Pattern pattern = Pattern.of(n);
        return hex(pattern.bits, pattern.width / 4);
    }

    /**
     * Reverses {@link #hexBits}. Spaces around the digits, {@code 0x} and either case are accepted.
     *
     * @throws NumberFormatException unless there are exactly as many digits as the type has
     */
    public static <T extends Number> T fromHexBits(Class<T> type, CharSequence text) {
        return NumberType.cast(type, new NumberParser(text, NumberType.of(type)).toBitPattern());
    }

    /** How many ones {@link #bits} starts with. */
    public static int leadingOnes(Number n) {
        Pattern pattern = Pattern.of(n);
        return pattern.width - pattern.bits.xor(ones(pattern.width)).bitLength();
    }

    /** How many ones {@link #bits} ends with. A {@link BigInteger} other than -1 is accepted too. */
    public static int trailingOnes(Number n) {
        BigInteger bits = n instanceof BigInteger big ? big : Pattern.of(n).bits;
        int count = bits.not().getLowestSetBit();
        if (count < 0) {
            throw new ArithmeticException("The BigInteger -1 has ones without end; use a type of fixed size");
        }
        return count;
    }

    static void checkTextBase(int base) {
        if (base < 2 || base > BOTH_CASES.length()) {
            throw new IllegalArgumentException("Base " + base + " is not supported; use 2 to " + BOTH_CASES.length());
        }
    }

    /** What a character counts for; at least the base if it is no digit of it. */
    static int valueOf(char c, int base) {
        if (c >= '0' && c <= '9') {
            return c - '0';
        } else if (c >= 'A' && c <= 'Z') {
            return c - 'A' + 10;
        } else if (c >= 'a' && c <= 'z') {
            return c - 'a' + (base <= ONE_CASE.length() ? 10 : 36);
        }
        return base;
    }

    private static BigInteger ones(int count) {
        return BigInteger.ONE.shiftLeft(count).subtract(BigInteger.ONE);
    }

    private record Pattern(BigInteger bits, int width) {

        static Pattern of(Number number) {
            Number n = NumberType.normalize(number);
            NumberType type = NumberType.of(n);
            int width = type.fixedWidth();
            BigInteger signed = switch (type) {
                case FLOAT16 -> BigInteger.valueOf(((Float16) n).toBits());
                case FLOAT32 -> BigInteger.valueOf(Float.floatToRawIntBits(n.floatValue()));
                case FLOAT64 -> BigInteger.valueOf(Double.doubleToRawLongBits(n.doubleValue()));
                default -> NumberType.integerValue(n);
            };
            return new Pattern(signed.and(ones(width)), width);
        }
    }
}
