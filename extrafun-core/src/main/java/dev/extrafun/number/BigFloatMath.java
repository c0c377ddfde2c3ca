package dev.extrafun.number;

import java.math.BigInteger;
import java.util.Arrays;

/** The correctly rounded operations of {@link BigFloat}. Callers have checked the precision. */
final class BigFloatMath {

    private static final long[] ONE_BIT = {Long.MIN_VALUE};

    private BigFloatMath() {}

    static BigFloat round(BigFloat x, int bits, Rounding rounding) {
        return x.isRegular()
                ? round(x.negative, x.limbs, x.scale(), false, bits, rounding)
                : new BigFloat(x.special, bits);
    }

    static BigFloat round(double x, int bits, Rounding rounding) {
        if (x == 0 || !Double.isFinite(x)) {
            return new BigFloat(x, bits);
        }
        return round(x < 0, new long[] {BinaryFormat.leadingBits(x)}, Floats.exponent(x) - 63L, false, bits, rounding);
    }

    /**
     * Rounds {@code magnitude * 2^scale}, which is not zero.
     *
     * @param inexact whether the true value has more bits below; the magnitude is then longer than {@code bits}
     */
    static BigFloat round(
            boolean negative, long[] magnitude, long scale, boolean inexact, int bits, Rounding rounding) {
        int length = Limbs.bitLength(magnitude);
        int words = Limbs.lengthFor(Math.min(bits, length));
        long[] kept = Limbs.window(magnitude, length - 64 * words, words);
        long exponent = scale + length - 1;
        if (length > bits) {
            int firstDropped = length - bits - 1;
            boolean half = Limbs.testBit(magnitude, firstDropped);
            boolean sticky = inexact || Limbs.anyBitBelow(magnitude, firstDropped);
            long unit = 1L << -bits;
            kept[0] &= -unit;
            if (rounding.increments(negative, (kept[0] & unit) != 0, half, sticky) && Limbs.increment(kept, unit)) {
                kept = ONE_BIT;
                exponent++;
            }
        }
        if (Math.abs(exponent) > BigFloat.MAX_EXPONENT) {
            return exponent > 0 ? overflow(negative, bits, rounding) : underflow(negative, bits, rounding);
        }
        int zeros = 0;
        while (kept[zeros] == 0) {
            zeros++;
        }
        return new BigFloat(negative, zeros == 0 ? kept : Arrays.copyOfRange(kept, zeros, kept.length), exponent, bits);
    }

    private static BigFloat overflow(boolean negative, int bits, Rounding rounding) {
        if (rounding.overflowsToInfinity(negative)) {
            return new BigFloat(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY, bits);
        }
        long[] ones = new long[Limbs.lengthFor(bits)];
        Arrays.fill(ones, -1);
        ones[0] <<= -bits;
        return new BigFloat(negative, ones, BigFloat.MAX_EXPONENT, bits);
    }

    private static BigFloat underflow(boolean negative, int bits, Rounding rounding) {
        return rounding.underflowsToZero(negative)
                ? new BigFloat(negative ? -0.0 : 0.0, bits)
                : new BigFloat(negative, ONE_BIT, -BigFloat.MAX_EXPONENT, bits);
    }

    /** Orders two values that are finite and not zero. */
    static int compareMagnitudes(BigFloat a, BigFloat b) {
        return a.exponent == b.exponent ? Limbs.compareAligned(a.limbs, b.limbs) : Long.compare(a.exponent, b.exponent);
    }

    static BigFloat add(BigFloat a, BigFloat b, int bits, Rounding rounding) {
        if (!a.isFinite() || !b.isFinite()) {
            return new BigFloat(a.special + b.special, bits);
        }
        if (a.isZero() && b.isZero()) {
            return a.negative == b.negative ? new BigFloat(a.special, bits) : cancelled(bits, rounding);
        }
        if (a.isZero() || b.isZero()) {
            return round(a.isZero() ? b : a, bits, rounding);
        }
        int order = compareMagnitudes(a, b);
        if (order == 0 && a.negative != b.negative) {
            return cancelled(bits, rounding);
        }
        return order >= 0 ? addSmaller(a, b, bits, rounding) : addSmaller(b, a, bits, rounding);
    }

    private static BigFloat cancelled(int bits, Rounding rounding) {
        return new BigFloat(rounding == Rounding.FLOOR ? -0.0 : 0.0, bits);
    }

    private static BigFloat addSmaller(BigFloat large, BigFloat small, int bits, Rounding rounding) {
        // All addends wholly below both the larger one and the rounding position round alike, so one bit stands in.
        int reach = Math.max(64 * large.limbs.length, bits) + 3;
        int gap = (int) Math.min(large.exponent - small.exponent, reach);
        long[] addend = gap == reach ? ONE_BIT : small.limbs;

        int words = Math.max(large.limbs.length, Limbs.lengthFor(gap) + addend.length);
        long[] sum = new long[words + 1];
        System.arraycopy(large.limbs, 0, sum, words - large.limbs.length, large.limbs.length);
        long[] aligned = Limbs.window(addend, gap - 64 * (words - addend.length), words + 1);
        if (large.negative == small.negative) {
            Limbs.add(sum, 0, aligned);
        } else {
            Limbs.subtract(sum, aligned);
        }
        return round(large.negative, sum, large.exponent + 1 - 64L * words, false, bits, rounding);
    }

    static BigFloat multiply(BigFloat a, BigFloat b, int bits, Rounding rounding) {
        if (!a.isRegular() || !b.isRegular()) {
            return new BigFloat(a.special * b.special, bits);
        }
        long[] product = Limbs.multiply(a.limbs, b.limbs);
        return round(a.negative != b.negative, product, a.scale() + b.scale(), false, bits, rounding);
    }

    static BigFloat divide(BigFloat a, BigFloat b, int bits, Rounding rounding) {
        if (!a.isRegular() || !b.isRegular()) {
            return new BigFloat(a.special / b.special, bits);
        }
        // With one leading zero in the dividend, the quotient has at most one, and then a bit to round by.
        int words = b.limbs.length + Limbs.lengthFor(bits + 2);
        int offset = 64 * (a.limbs.length - words) + 1;
        long[] rest = Limbs.window(a.limbs, offset, words);
        long[] quotient = Limbs.divide(rest, b.limbs);
        boolean inexact =
                Limbs.anyBitBelow(rest, 64 * b.limbs.length) || (offset > 0 && Limbs.anyBitBelow(a.limbs, offset));
        return round(a.negative != b.negative, quotient, a.scale() + offset - b.scale(), inexact, bits, rounding);
    }

    static BigFloat sqrt(BigFloat x, int bits, Rounding rounding) {
        if (!x.isRegular() || x.negative) {
            return new BigFloat(Math.sqrt(x.special), bits);
        }
        int shift = Math.max(0, 2 * (bits + 1) - 64 * x.limbs.length);
        shift += (int) ((x.scale() - shift) & 1);
        BigInteger square = Limbs.toBigInteger(x.limbs).shiftLeft(shift);
        BigInteger root = BigIntegers.sqrt(square);
        boolean inexact = !root.multiply(root).equals(square);
        return round(false, Limbs.of(root), (x.scale() - shift) / 2, inexact, bits, rounding);
    }

    /** Numbers all values of one precision in order, with zero at zero, and moves along that scale. */
    static BigFloat step(BigFloat x, long steps) {
        if (x.isNaN() || steps == 0) {
            return x;
        }
        int fractionBits = x.precision() - 1;
        BigInteger leadingOne = BigInteger.ONE.shiftLeft(fractionBits);
        BigInteger rank = BigInteger.ZERO;
        if (!x.isZero()) {
            long binade = (x.isRegular() ? x.exponent : BigFloat.MAX_EXPONENT + 1) + BigFloat.MAX_EXPONENT;
            BigInteger significand = x.isRegular()
                    ? Limbs.toBigInteger(x.limbs).shiftLeft(x.precision() - 64 * x.limbs.length)
                    : leadingOne;
            rank = BigInteger.valueOf(binade - 1)
                    .shiftLeft(fractionBits)
                    .add(significand)
                    .add(BigInteger.ONE);
        }
        rank = (x.negative ? rank.negate() : rank).add(BigInteger.valueOf(steps));
        if (rank.signum() == 0) {
            return new BigFloat(x.negative ? -0.0 : 0.0, x.precision());
        }
        BigInteger index = rank.abs().subtract(BigInteger.ONE);
        BigInteger binade = index.shiftRight(fractionBits).min(BigInteger.valueOf(4 * BigFloat.MAX_EXPONENT));
        long[] significand =
                Limbs.of(index.and(leadingOne.subtract(BigInteger.ONE)).or(leadingOne));
        long scale = binade.longValue() - BigFloat.MAX_EXPONENT - fractionBits;
        return round(rank.signum() < 0, significand, scale, false, x.precision(), Rounding.HALF_EVEN);
    }
}
