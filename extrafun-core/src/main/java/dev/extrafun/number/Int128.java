package dev.extrafun.number;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * An immutable integer from -2^127 to 2^127 - 1. Plain operations wrap, like Java's operators; those that end in
 * {@code Exact} throw {@link ArithmeticException} instead. {@link Numbers#parse} reads one from text.
 */
public final class Int128 extends Number implements Comparable<Int128> {

    /** The number 0. */
    public static final Int128 ZERO = new Int128(0, 0);

    /** The number 1. */
    public static final Int128 ONE = new Int128(0, 1);

    /** The lowest value, -2^127. */
    public static final Int128 MIN_VALUE = new Int128(Long.MIN_VALUE, 0);

    /** The highest value, 2^127 - 1. */
    public static final Int128 MAX_VALUE = new Int128(Long.MAX_VALUE, -1);

    private static final long serialVersionUID = 1;

    private final long high;
    private final long low;

    private Int128(long high, long low) {
        this.high = high;
        this.low = low;
    }

    /** The same value. */
    public static Int128 of(long value) {
        return new Int128(value >> 63, value);
    }

    /** The same value; {@link ArithmeticException} if it is out of range. */
    public static Int128 of(BigInteger value) {
        return Numbers.convert(value, Int128.class);
    }

    /** The lowest 128 bits of the two's complement. */
    public static Int128 wrap(BigInteger value) {
        return UInt128.wrap(value).signed();
    }

    /** The number with these two halves of its two's complement. */
    public static Int128 fromBits(long high, long low) {
        return new Int128(high, low);
    }

    /** The upper 64 bits. */
    public long high() {
        return high;
    }

    /** The lower 64 bits. */
    public long low() {
        return low;
    }

    /** The same bits, read without a sign. */
    public UInt128 unsigned() {
        return UInt128.fromBits(high, low);
    }

    /** The sign as -1, 0 or 1. */
    public int signum() {
        return high < 0 ? -1 : (high | low) == 0 ? 0 : 1;
    }

    /** The sum, wrapped. */
    public Int128 add(Int128 other) {
        return unsigned().add(other.unsigned()).signed();
    }

    /** The sum, if it fits. */
    public Int128 addExact(Int128 other) {
        Int128 sum = add(other);
        if (((high ^ sum.high) & (other.high ^ sum.high)) < 0) {
            throw overflow("+", other);
        }
        return sum;
    }

    /** The difference, wrapped. */
    public Int128 subtract(Int128 other) {
        return unsigned().subtract(other.unsigned()).signed();
    }

    /** The difference, if it fits. */
    public Int128 subtractExact(Int128 other) {
        Int128 difference = subtract(other);
        if (((high ^ other.high) & (high ^ difference.high)) < 0) {
            throw overflow("-", other);
        }
        return difference;
    }

    /** The product, wrapped. */
    public Int128 multiply(Int128 other) {
        return unsigned().multiply(other.unsigned()).signed();
    }

    /** The product, if it fits. */
    public Int128 multiplyExact(Int128 other) {
        Int128 product = multiply(other);
        if (magnitude().productOverflows(other.magnitude()) || product.signum() != signum() * other.signum()) {
            throw overflow("*", other);
        }
        return product;
    }

    /** The quotient, rounded towards zero and wrapped; {@link ArithmeticException} for a divisor of zero. */
    public Int128 divide(Int128 divisor) {
        Int128 quotient = magnitude().divide(divisor.magnitude()).signed();
        return (high ^ divisor.high) < 0 ? quotient.negate() : quotient;
    }

    /** The quotient, unless it is that of {@link #MIN_VALUE} and -1. */
    public Int128 divideExact(Int128 divisor) {
        Int128 quotient = divide(divisor);
        if ((high & divisor.high & quotient.high) < 0) {
            throw overflow("/", divisor);
        }
        return quotient;
    }

    /** What {@link #divide} leaves over; it has the sign of this value. */
    public Int128 remainder(Int128 divisor) {
        return subtract(divide(divisor).multiply(divisor));
    }

    /** The negative, wrapped: {@link #MIN_VALUE} stays as it is. */
    public Int128 negate() {
        return ZERO.subtract(this);
    }

    /** The negative, if it fits. */
    public Int128 negateExact() {
        return ZERO.subtractExact(this);
    }

    /** The magnitude, wrapped: {@link #MIN_VALUE} stays as it is. */
    public Int128 abs() {
        return high < 0 ? negate() : this;
    }

    /** The magnitude, if it fits. */
    public Int128 absExact() {
        return high < 0 ? negateExact() : this;
    }

    /** The bits set in both. */
    public Int128 and(Int128 other) {
        return new Int128(high & other.high, low & other.low);
    }

    /** The bits set in either. */
    public Int128 or(Int128 other) {
        return new Int128(high | other.high, low | other.low);
    }

    /** The bits set in exactly one. */
    public Int128 xor(Int128 other) {
        return new Int128(high ^ other.high, low ^ other.low);
    }

    /** Every bit flipped. */
    public Int128 not() {
        return new Int128(~high, ~low);
    }

    /** Shifts left, or right for a negative distance. Unlike with Java's operator, 128 or more shifts all bits out. */
    public Int128 shiftLeft(int distance) {
        return distance < 0
                ? shiftRight(-Math.max(distance, -128))
                : unsigned().shiftLeft(distance).signed();
    }

    /** Shifts copies of the sign bit in from the left; otherwise as {@link #shiftLeft}. */
    public Int128 shiftRight(int distance) {
        return high < 0 && distance > 0
                ? not().shiftRight(distance).not()
                : unsigned().shiftRight(distance).signed();
    }

    /** As {@link Long#bitCount}. */
    public int bitCount() {
        return unsigned().bitCount();
    }

    /** As {@link Long#numberOfLeadingZeros}. */
    public int numberOfLeadingZeros() {
        return unsigned().numberOfLeadingZeros();
    }

    /** As {@link Long#numberOfTrailingZeros}. */
    public int numberOfTrailingZeros() {
        return unsigned().numberOfTrailingZeros();
    }

    /** As {@link Long#reverseBytes}. */
    public Int128 reverseBytes() {
        return unsigned().reverseBytes().signed();
    }

    /** The exact value. */
    public BigInteger toBigInteger() {
        BigInteger magnitude = magnitude().toBigInteger();
        return high < 0 ? magnitude.negate() : magnitude;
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
    public int compareTo(Int128 other) {
        return high != other.high ? Long.compare(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Int128 that && high == that.high && low == that.low;
    }

    @Override
    public int hashCode() {
        return 31 * Long.hashCode(high) + Long.hashCode(low);
    }

    @Override
    public String toString() {
        return toBigInteger().toString();
    }

    private UInt128 magnitude() {
        return abs().unsigned();
    }

    private ArithmeticException overflow(String operator, Int128 other) {
        return new ArithmeticException(this + " " + operator + " " + other + " does not fit an Int128; use BigInteger");
    }
}
