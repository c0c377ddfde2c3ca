package dev.extrafun.number;

/** Unsigned arithmetic on 64-bit words, which Java 17 lacks. */
final class Words {

    private static final long LOW_HALF = 0xffff_ffffL;

    private Words() {}

    static boolean below(long a, long b) {
        return a + Long.MIN_VALUE < b + Long.MIN_VALUE;
    }

    /** The carry out of {@code sum = a + b}, with or without a carry in. It has no branch to mispredict. */
    static long carry(long a, long b, long sum) {
        return ((a & b) | ((a | b) & ~sum)) >>> 63;
    }

    /** The borrow out of {@code difference = a - b}, with or without a borrow in. */
    static long borrow(long a, long b, long difference) {
        return ((~a & b) | ((~a | b) & difference)) >>> 63;
    }

    static long multiplyHigh(long a, long b) {
        return Math.multiplyHigh(a, b) + ((a >> 63) & b) + ((b >> 63) & a);
    }

    /** The quotient of two words by one whose top bit is set; {@code high} must be below the divisor. */
    static long divide(long high, long low, long divisor) {
        long upper = divideHalf(high, low >>> 32, divisor);
        long rest = ((high << 32) | (low >>> 32)) - upper * divisor;
        return (upper << 32) | divideHalf(rest, low & LOW_HALF, divisor);
    }

    /** One 32-bit digit of the quotient of {@code high * 2^32 + next}. */
    private static long divideHalf(long high, long next, long divisor) {
        long leading = divisor >>> 32;
        long digit = Long.divideUnsigned(high, leading);
        long rest = high - digit * leading;
        while (rest <= LOW_HALF && (digit > LOW_HALF || below((rest << 32) | next, digit * (divisor & LOW_HALF)))) {
            digit--;
            rest += leading;
        }
        return digit;
    }

    /** What {@link #divideByReciprocal} needs: {@code (2^128 - 1) / divisor - 2^64}. */
    static long reciprocal(long divisor) {
        return divide(~divisor, -1, divisor);
    }

    /** As {@link #divide}, with two multiplications in place of the divisions (Möller and Granlund, 2011). */
    static long divideByReciprocal(long high, long low, long divisor, long reciprocal) {
        long product = reciprocal * high;
        long fraction = product + low;
        long quotient = multiplyHigh(reciprocal, high) + high + carry(product, low, fraction) + 1;
        long rest = low - quotient * divisor;
        long tooLarge = borrow(fraction, rest, fraction - rest);
        quotient -= tooLarge;
        rest += divisor & -tooLarge;
        return below(rest, divisor) ? quotient : quotient + 1;
    }
}
