package dev.extrafun.number;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An immutable integer from 0 to 2^128 - 1. Plain operations wrap, like Java's operators; those that end in
 * {@code Exact} throw {@link ArithmeticException} instead. {@link Numbers#parse} reads one from text.
 */
public final class UInt128 extends Number implements Comparable<UInt128> {

    /** The number 0, which is also the lowest. */
    public static final UInt128 ZERO = new UInt128(0, 0);

    /** The number 1. */
    public static final UInt128 ONE = new UInt128(0, 1);

    /** The highest value, 2^128 - 1. */
    public static final UInt128 MAX_VALUE = new UInt128(-1, -1);

    private static final long serialVersionUID = 1;

    private final long high;
    private final long low;

    private UInt128(long high, long low) {
        this.high = high;
        this.low = low;
    }

    /** The same value; {@link ArithmeticException} if it is negative. */
    public static UInt128 of(long value) {
        return value >= 0 ? new UInt128(0, value) : of(BigInteger.valueOf(value));
    }

    /** The same value; {@link ArithmeticException} if it is out of range. */
    public static UInt128 of(BigInteger value) {
        return Numbers.convert(value, UInt128.class);
    }

    /** The lowest 128 bits of the two's complement. */
    public static UInt128 wrap(BigInteger value) {
        return new UInt128(value.shiftRight(64).longValue(), value.longValue());
    }

    /** The number with these two halves. */
    public static UInt128 fromBits(long high, long low) {
        return new UInt128(high, low);
    }

    /** The upper 64 bits. */
    public long high() {
        return high;
    }

    /** The lower 64 bits. */
    public long low() {
        return low;
    }

    /** The same bits, read with a sign. */
    public Int128 signed() {
        return Int128.fromBits(high, low);
    }

    /** The sum, wrapped. */
    public UInt128 add(UInt128 other) {
        long sum = low + other.low;
        return new UInt128(high + other.high + Words.carry(low, other.low, sum), sum);
    }

    /** The sum, if it fits. */
    public UInt128 addExact(UInt128 other) {
        UInt128 sum = add(other);
        if (sum.compareTo(this) < 0) {
            throw overflow("+", other);
        }
        return sum;
    }

    /** The difference, wrapped. */
    public UInt128 subtract(UInt128 other) {
        long difference = low - other.low;
        return new UInt128(high - other.high - Words.borrow(low, other.low, difference), difference);
    }

    /** The difference, unless it is negative. */
    public UInt128 subtractExact(UInt128 other) {
        if (compareTo(other) < 0) {
            throw overflow("-", other);
        }
        return subtract(other);
    }

    /** The product, wrapped. */
    public UInt128 multiply(UInt128 other) {
        return new UInt128(Words.multiplyHigh(low, other.low) + high * other.low + low * other.high, low * other.low);
    }

    /** The product, if it fits. */
    public UInt128 multiplyExact(UInt128 other) {
        if (productOverflows(other)) {
            throw overflow("*", other);
        }
        return multiply(other);
    }

    boolean productOverflows(UInt128 other) {
        long cross = high * other.low + low * other.high;
        return (high != 0 && other.high != 0)
                || (Words.multiplyHigh(high, other.low) | Words.multiplyHigh(low, other.high)) != 0
                || Words.below(cross + Words.multiplyHigh(low, other.low), cross);
    }

    /** The quotient, rounded down; {@link ArithmeticException} for a divisor of zero. */
    public UInt128 divide(UInt128 divisor) {
        if (divisor.high == 0) {
            if (divisor.low == 0) {
                throw new ArithmeticException("Division by zero");
            }
            int shift = Long.numberOfLeadingZeros(divisor.low);
            long upper = Long.divideUnsigned(high, divisor.low);
            UInt128 rest = new UInt128(high - upper * divisor.low, low).shiftLeft(shift);
            return new UInt128(upper, Words.divide(rest.high, rest.low, divisor.low << shift));
        }
        // Dividing by the divisor's leading 64 bits gives the quotient or one more.
        int shift = Long.numberOfLeadingZeros(divisor.high);
        UInt128 half = shiftRight(1);
        long estimate = Words.divide(half.high, half.low, divisor.shiftLeft(shift).high) >>> (63 - shift);
        UInt128 quotient = new UInt128(0, estimate == 0 ? 0 : estimate - 1);
        return subtract(quotient.multiply(divisor)).compareTo(divisor) >= 0 ? quotient.add(ONE) : quotient;
    }

    /** What {@link #divide} leaves over. */
    public UInt128 remainder(UInt128 divisor) {
        return subtract(divide(divisor).multiply(divisor));
    }

    /** The bits set in both. */
    public UInt128 and(UInt128 other) {
        return new UInt128(high & other.high, low & other.low);
    }

    /** The bits set in either. */
    public UInt128 or(UInt128 other) {
        return new UInt128(high | other.high, low | other.low);
    }

    /** The bits set in exactly one. */
    public UInt128 xor(UInt128 other) {
        return new UInt128(high ^ other.high, low ^ other.low);
    }

    /** Every bit flipped. */
    public UInt128 not() {
        return new UInt128(~high, ~low);
    }

    /** Shifts left, or right for a negative distance. Unlike with Java's operator, 128 or more shifts all bits out. */
    public UInt128 shiftLeft(int distance) {
        if (distance <= 0) {
            return distance == 0 ? this : shiftRight(-Math.max(distance, -128));
        }
        if (distance >= 64) {
            return distance >= 128 ? ZERO : new UInt128(low << distance, 0);
        }
        return new UInt128((high << distance) | (low >>> -distance), low << distance);
    }

    /** Shifts zeros in from the left; otherwise as {@link #shiftLeft}. */
    public UInt128 shiftRight(int distance) {
        if (distance <= 0) {
            return shiftLeft(-Math.max(distance, -128));
        }
        if (distance >= 64) {
            return distance >= 128 ? ZERO : new UInt128(0, high >>> distance);
        }
        return new UInt128(high >>> distance, (low >>> distance) | (high << -distance));
    }

    /** As {@link Long#bitCount}. */
    public int bitCount() {
        return Long.bitCount(high) + Long.bitCount(low);
    }

    /** As {@link Long#numberOfLeadingZeros}. */
    public int numberOfLeadingZeros() {
        return high != 0 ? Long.numberOfLeadingZeros(high) : 64 + Long.numberOfLeadingZeros(low);
    }

    /** As {@link Long#numberOfTrailingZeros}. */
    public int numberOfTrailingZeros() {
        return low != 0 ? Long.numberOfTrailingZeros(low) : 64 + Long.numberOfTrailingZeros(high);
    }

    /** As {@link Long#reverseBytes}. */
    public UInt128 reverseBytes() {
        return new UInt128(Long.reverseBytes(low), Long.reverseBytes(high));
    }

    /** The exact value. */
    public BigInteger toBigInteger() {
        return Limbs.toBigInteger(new long[] {low, high});
    }

    /** The lowest 32 bits. */
    @Override
    public int intValue() {
        return (int) low;
    }

    /** The lowest 64 bits; {@link Numbers#convert} is exact or throws. */
    @Override
    public long longValue() {
        return low;
    }

    @Override
    public float floatValue() {
        return toBigInteger().floatValue();
    }

    @Override
    public double doubleValue() {
        return toBigInteger().doubleValue();
    }

    @Override
    public int compareTo(UInt128 other) {
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof UInt128 that && high == that.high && low == that.low;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(high) + Long.hashCode(low);
    }

    @Override
    public String toString() {
        return toBigInteger().toString();
    }

    private ArithmeticException overflow(String operator, UInt128 other) {
        return new ArithmeticException(this + " " + operator + " " + other + " does not fit a UInt128; use BigInteger");
    }
}
