package dev.extrafun.number;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * Natural numbers as arrays of 64-bit words, least significant first. At everyday sizes these loops need a quarter of
 * the steps of {@link BigInteger}'s 32-bit division; long operands go to its subquadratic algorithms.
 */
final class Limbs {

    private static final int LONG_MULTIPLY = 32;
    private static final int LONG_DIVIDE = 256;

    private Limbs() {}

    static long[] of(BigInteger magnitude) {
        byte[] bytes = magnitude.toByteArray();
        long[] limbs = new long[lengthFor(magnitude.bitLength())];
        int count = Math.min(bytes.length, limbs.length * Long.BYTES);
        for (int i = 0; i < count; i++) {
            limbs[i >>> 3] |= (bytes[bytes.length - 1 - i] & 0xffL) << ((i & 7) * 8);
        }
        return limbs;
    }

    static BigInteger toBigInteger(long[] limbs) {
        ByteBuffer bytes = ByteBuffer.allocate(limbs.length * Long.BYTES);
        for (int i = limbs.length - 1; i >= 0; i--) {
            bytes.putLong(limbs[i]);
        }
        return new BigInteger(1, bytes.array());
    }

    static int lengthFor(int bits) {
        return (bits + 63) >>> 6;
    }

    static int bitLength(long[] limbs) {
        for (int i = limbs.length - 1; i >= 0; i--) {
            if (limbs[i] != 0) {
                return 64 * i + 64 - Long.numberOfLeadingZeros(limbs[i]);
            }
        }
        return 0;
    }

    static boolean testBit(long[] limbs, int bit) {
        return ((limbs[bit >>> 6] >>> bit) & 1) != 0;
    }

    static boolean anyBitBelow(long[] limbs, int bit) {
        int whole = bit >>> 6;
        for (int i = 0; i < whole; i++) {
            if (limbs[i] != 0) {
                return true;
            }
        }
        return (bit & 63) != 0 && (limbs[whole] << -bit) != 0;
    }

    /** The {@code length} words that start at a bit offset. Bits outside the array, on either side, are zero. */
    static long[] window(long[] limbs, int offset, int length) {
        long[] window = new long[length];
        int first = offset >> 6;
        int shift = offset & 63;
        long lower = wordAt(limbs, first);
        for (int i = 0; i < length; i++) {
            long upper = wordAt(limbs, first + i + 1);
            window[i] = (lower >>> shift) | (upper << 1 << (63 - shift));
            lower = upper;
        }
        return window;
    }

    private static long wordAt(long[] limbs, int index) {
        return index >= 0 && index < limbs.length ? limbs[index] : 0;
    }

    /** Compares two arrays as fractions, that is with their most significant words aligned. */
    static int compareAligned(long[] a, long[] b) {
        for (int i = 1; i <= Math.max(a.length, b.length); i++) {
            int order = Long.compareUnsigned(wordAt(a, a.length - i), wordAt(b, b.length - i));
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    /** Adds a single bit of the lowest word in place, and tells whether the sum overflowed to zero. */
    static boolean increment(long[] limbs, long unit) {
        limbs[0] += unit;
        for (int i = 0; limbs[i] == 0; i++) {
            if (i + 1 == limbs.length) {
                return true;
            }
            limbs[i + 1]++;
        }
        return false;
    }

    /** Adds {@code addend} to as many words of {@code target}, from {@code offset}, and returns the carry. */
    static long add(long[] target, int offset, long[] addend) {
        long carry = 0;
        for (int i = 0; i < addend.length; i++) {
            long word = target[offset + i];
            long sum = word + addend[i] + carry;
            carry = Words.carry(word, addend[i], sum);
            target[offset + i] = sum;
        }
        return carry;
    }

    /** Subtracts a number of the same length that is no larger, in place. */
    static void subtract(long[] target, long[] subtrahend) {
        long borrow = 0;
        for (int i = 0; i < target.length; i++) {
            long difference = target[i] - subtrahend[i] - borrow;
            borrow = Words.borrow(target[i], subtrahend[i], difference);
            target[i] = difference;
        }
    }

    static long[] multiply(long[] a, long[] b) {
        if (Math.min(a.length, b.length) > LONG_MULTIPLY) {
            return of(toBigInteger(a).multiply(toBigInteger(b)));
        }
        long[] product = new long[a.length + b.length];
        for (int i = 0; i < a.length; i++) {
            product[i + b.length] = addProduct(product, i, b, a[i]);
        }
        return product;
    }

    private static long addProduct(long[] target, int offset, long[] limbs, long factor) {
        long carry = 0;
        for (int i = 0; i < limbs.length; i++) {
            long low = limbs[i] * factor;
            long word = target[offset + i];
            long partial = word + low;
            long sum = partial + carry;
            carry = Words.multiplyHigh(limbs[i], factor)
                    + Words.carry(word, low, partial)
                    + Words.carry(partial, carry, sum);
            target[offset + i] = sum;
        }
        return carry;
    }

    private static long subtractProduct(long[] target, int offset, long[] limbs, long factor) {
        long borrow = 0;
        for (int i = 0; i < limbs.length; i++) {
            long low = limbs[i] * factor;
            long word = target[offset + i];
            long partial = word - low;
            long difference = partial - borrow;
            borrow = Words.multiplyHigh(limbs[i], factor)
                    + Words.borrow(word, low, partial)
                    + Words.borrow(partial, borrow, difference);
            target[offset + i] = difference;
        }
        return borrow;
    }

    /**
     * Returns the quotient and leaves the remainder in {@code dividend} (Knuth's algorithm D). The divisor's top bit
     * must be set, and the dividend's top word must be below the divisor's.
     */
    static long[] divide(long[] dividend, long[] divisor) {
        int length = divisor.length;
        int digits = dividend.length - length;
        if (Math.min(length, digits) > LONG_DIVIDE) {
            BigInteger[] result = toBigInteger(dividend).divideAndRemainder(toBigInteger(divisor));
            System.arraycopy(window(of(result[1]), 0, dividend.length), 0, dividend, 0, dividend.length);
            return of(result[0]);
        }
        long[] quotient = new long[digits];
        long leading = divisor[length - 1];
        long second = wordAt(divisor, length - 2);
        long reciprocal = Words.reciprocal(leading);
        for (int i = digits - 1; i >= 0; i--) {
            long high = dividend[i + length];
            long low = dividend[i + length - 1];
            long digit = -1;
            if (high != leading) {
                digit = Words.divideByReciprocal(high, low, leading, reciprocal);
                long rest = low - digit * leading;
                long excess = Words.multiplyHigh(digit, second);
                digit -= Words.borrow(rest, excess, rest - excess);
            }
            // The estimated quotient digit is never too small. In the rare case that it is too large, add back.
            for (long top = high - subtractProduct(dividend, i, divisor, digit); top != 0; digit--) {
                top += add(dividend, i, divisor);
            }
            dividend[i + length] = 0;
            quotient[i] = digit;
        }
        return quotient;
    }
}
