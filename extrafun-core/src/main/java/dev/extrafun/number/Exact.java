package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A finite number as {@code numerator / denominator * 2^twos * 5^fives}, with a positive denominator. It is the common
 * ground of all types. The powers stay unexpanded, so that {@code 1e999999999} is cheap to round and to compare.
 */
record Exact(BigInteger numerator, BigInteger denominator, long twos, long fives) {

    /** Reducing a fraction takes quadratic time in the shorter of its two terms. */
    private static final int MAX_FRACTION_DIGITS = 10_000;

    private static final double LOG2_5 = 2.321928094887362;
    private static final double LOG2_10 = LOG2_5 + 1;

    /** The value of a finite number that {@link NumberType#normalize} has seen. */
    static Exact of(Number value) {
        if (value instanceof BigDecimal decimal) {
            return ofDecimal(decimal.unscaledValue(), -(long) decimal.scale());
        }
        if (value instanceof BigFraction fraction) {
            BigInteger size = fraction.getNumerator().abs();
            return new Exact(
                    fraction.signum() < 0 ? size.negate() : size,
                    fraction.getDenominator().abs(),
                    0,
                    0);
        }
        if (NumberType.of(value).isInteger()) {
            return ofDecimal(NumberType.integerValue(value), 0);
        }
        BigFloat x =
                value instanceof BigFloat big ? big : BigFloatMath.round(value.doubleValue(), 53, Rounding.UNNECESSARY);
        if (x.isZero()) {
            return ofDecimal(BigInteger.ZERO, 0);
        }
        int zeros = Long.numberOfTrailingZeros(x.limbs[0]);
        BigInteger odd = Limbs.toBigInteger(x.limbs).shiftRight(zeros);
        return new Exact(x.negative ? odd.negate() : odd, BigInteger.ONE, x.scale() + zeros, 0);
    }

    static Exact ofDecimal(BigInteger digits, long powerOfTen) {
        long power = digits.signum() == 0 ? 0 : powerOfTen;
        return new Exact(digits, BigInteger.ONE, power, power);
    }

    Exact times(long moreTwos, long moreFives) {
        return new Exact(numerator, denominator, twos + moreTwos, fives + moreFives);
    }

    /** The binary logarithm of the magnitude, give or take one. */
    double log2() {
        return numerator.bitLength() - denominator.bitLength() + (double) twos + fives * LOG2_5;
    }

    int compare(Exact other) {
        int sign = numerator.signum();
        if (sign == 0 || sign != other.numerator.signum()) {
            return Integer.compare(sign, other.numerator.signum());
        }
        Exact ratio = new Exact(
                numerator.abs().multiply(other.denominator),
                other.numerator.abs().multiply(denominator),
                twos - other.twos,
                fives - other.fives);
        return sign * ratio.round(2, Rounding.ODD).compareTo(BigFloat.ONE);
    }

    boolean isInteger() {
        if (numerator.signum() == 0 || (twos >= 0 && fives >= 0 && denominator.equals(BigInteger.ONE))) {
            return true;
        }
        return log2() > -2 && top().remainder(bottom()).signum() == 0;
    }

    /** The value, which must be an integer. */
    BigInteger toBigInteger() {
        if (twos > 0) {
            checkSize(log2());
        }
        return top().divide(bottom());
    }

    BigDecimal toBigDecimal() {
        if (!denominator.equals(BigInteger.ONE)) {
            return fractionToBigDecimal();
        }
        long scale = Math.max(0, -twos);
        Exact unscaled = times(scale, scale);
        if (twos != 0) {
            checkSize(unscaled.log2());
        }
        return new BigDecimal(unscaled.top(), (int) scale);
    }

    private BigDecimal fractionToBigDecimal() {
        int twosBelow = denominator.getLowestSetBit();
        BigInteger odd = denominator.shiftRight(twosBelow);
        int fivesBelow = (int) Math.round((odd.bitLength() - 0.5) / LOG2_5);
        if (!BigIntegers.FIVE.pow(fivesBelow).equals(odd)) {
            throw new ArithmeticException("The fraction has no finite decimal form; divide with a MathContext");
        }
        int scale = Math.max(twosBelow, fivesBelow);
        return new BigDecimal(new Exact(numerator, BigInteger.ONE, scale - twosBelow, scale - fivesBelow).top(), scale);
    }

    BigFraction toBigFraction() {
        double above = numerator.bitLength() + (double) Math.max(0, twos) + Math.max(0, fives) * LOG2_5;
        double below = denominator.bitLength() + (double) Math.max(0, -twos) + Math.max(0, -fives) * LOG2_5;
        if (twos != 0) {
            checkSize(Math.max(above, below) - 1);
        }
        if (Math.min(above, below) - 1 > MAX_FRACTION_DIGITS * LOG2_10) {
            throw new ArithmeticException("Numerator and denominator both have more than " + MAX_FRACTION_DIGITS
                    + " digits; use BigFloat or BigDecimal");
        }
        return BigFraction.of(top(), bottom());
    }

    private static void checkSize(double bits) {
        if (bits > Numbers.MAX_DIGITS * LOG2_10) {
            throw new ArithmeticException(
                    "The exact value has more than " + Numbers.MAX_DIGITS + " digits; keep it as a BigFloat");
        }
    }

    private BigInteger top() {
        return expand(numerator, twos, fives);
    }

    private BigInteger bottom() {
        return expand(denominator, -twos, -fives);
    }

    private static BigInteger expand(BigInteger n, long twos, long fives) {
        BigInteger product = fives > 0 ? n.multiply(BigIntegers.FIVE.pow(Math.toIntExact(fives))) : n;
        return twos > 0 ? product.shiftLeft(Math.toIntExact(twos)) : product;
    }

    /** Brackets the power of five ever more tightly, until both ends round alike or it is exact. */
    BigFloat round(int bits, Rounding rounding) {
        if (numerator.signum() == 0) {
            return new BigFloat(0.0, bits);
        }
        long count = Math.abs(fives);
        for (int working = bits + 128; ; working *= 2) {
            Scaled power = powerOfFive(count, working);
            Scaled result = roundToOdd(power, bits + 2);
            // Each truncation loses under 2^(1 - working), and the squarings that follow multiply that loss.
            if (power.scale == 0 || result.equals(roundToOdd(power.plus(8 * count), bits + 2))) {
                return BigFloatMath.round(
                        numerator.signum() < 0, Limbs.of(result.digits), result.scale, false, bits, rounding);
            }
        }
    }

    /** A lower bound of {@code 5^count} with at most the given bits. */
    private static Scaled powerOfFive(long count, int bits) {
        BigInteger digits = BigInteger.ONE;
        long scale = 0;
        for (long bit = Long.highestOneBit(count); bit != 0; bit >>>= 1) {
            digits = digits.multiply(digits);
            if ((count & bit) != 0) {
                digits = digits.multiply(BigIntegers.FIVE);
            }
            int excess = Math.max(0, digits.bitLength() - bits);
            digits = digits.shiftRight(excess);
            scale = 2 * scale + excess;
        }
        return new Scaled(digits, scale);
    }

    /** The magnitude with at least the given bits, taking {@code power} for {@code 5^|fives|}. */
    private Scaled roundToOdd(Scaled power, int bits) {
        BigInteger top = fives > 0 ? numerator.abs().multiply(power.digits) : numerator.abs();
        BigInteger bottom = fives < 0 ? denominator.multiply(power.digits) : denominator;
        int shift = bits + bottom.bitLength() - top.bitLength();
        BigInteger[] result = top.shiftLeft(shift).divideAndRemainder(bottom);
        boolean exact = result[1].signum() == 0 && top.getLowestSetBit() >= -shift;
        return new Scaled(exact ? result[0] : result[0].setBit(0), twos + Long.signum(fives) * power.scale - shift);
    }

    /** The number {@code digits * 2^scale}. */
    private record Scaled(BigInteger digits, long scale) {
        Scaled plus(long units) {
            return new Scaled(digits.add(BigInteger.valueOf(units)), scale);
        }
    }
}
