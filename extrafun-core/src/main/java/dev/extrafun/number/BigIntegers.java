package dev.extrafun.number;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/** Divide-and-conquer forms of what takes Java 17's {@link BigInteger} quadratic time or worse. */
final class BigIntegers {

    static final BigInteger FIVE = BigInteger.valueOf(5);

    private BigIntegers() {}

    /** The square root, rounded down. */
    static BigInteger sqrt(BigInteger n) {
        if (n.bitLength() <= 52) {
            return BigInteger.valueOf((long) Math.sqrt(n.doubleValue()));
        }
        // The root of the upper half is good to half the digits, so one Newton step leaves at most one too many.
        int shift = (n.bitLength() - 1) / 4;
        BigInteger guess = sqrt(n.shiftRight(2 * shift)).add(BigInteger.ONE).shiftLeft(shift);
        BigInteger root = guess.add(n.divide(guess)).shiftRight(1);
        return root.multiply(root).compareTo(n) > 0 ? root.subtract(BigInteger.ONE) : root;
    }

    /** The number whose digits, most significant first, are {@code digitAt(from)} to {@code digitAt(to - 1)}. */
    static BigInteger fromDigits(IntUnaryOperator digitAt, int from, int to, int base) {
        return new Powers(base).join(digitAt, from, to);
    }

    /** The digits of a natural number, least significant first; zero has none. */
    static int[] toDigits(BigInteger n, int base) {
        int[] digits = new int[(int) (n.bitLength() * Math.log(2) / Math.log(base)) + 2];
        new Powers(base).split(n, digits, 0, digits.length);
        int length = digits.length;
        while (length > 0 && digits[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(digits, length);
    }

    private static final class Powers {

        private final int base;
        private final int digitsPerLong;
        private final Map<Integer, BigInteger> known = new HashMap<>();

        Powers(int base) {
            this.base = base;
            this.digitsPerLong = 63 / (Integer.SIZE - Integer.numberOfLeadingZeros(base - 1));
        }

        BigInteger join(IntUnaryOperator digitAt, int from, int to) {
            if (to - from <= digitsPerLong) {
                long value = 0;
                for (int i = from; i < to; i++) {
                    value = value * base + digitAt.applyAsInt(i);
                }
                return BigInteger.valueOf(value);
            }
            int lower = (to - from) / 2;
            return join(digitAt, from, to - lower).multiply(power(lower)).add(join(digitAt, to - lower, to));
        }

        void split(BigInteger n, int[] digits, int from, int to) {
            if (n.bitLength() < Long.SIZE) {
                int next = from;
                for (long rest = n.longValue(); rest != 0; rest /= base) {
                    digits[next++] = (int) (rest % base);
                }
                return;
            }
            int lower = (to - from) / 2;
            BigInteger[] parts = n.divideAndRemainder(power(lower));
            split(parts[1], digits, from, from + lower);
            split(parts[0], digits, from + lower, to);
        }

        private BigInteger power(int exponent) {
            return known.computeIfAbsent(exponent, BigInteger.valueOf(base)::pow);
        }
    }
}
