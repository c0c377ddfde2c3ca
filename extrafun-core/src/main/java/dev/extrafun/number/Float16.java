package dev.extrafun.number;

import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * An immutable IEEE 754 binary16 number: 11 bits of precision, up to 65,504. Arithmetic rounds to nearest;
 * {@link FloatContext} has the other modes. Equality and order are those of {@link Float}.
 */
public final class Float16 extends Number implements Comparable<Float16> {

    /** Positive zero. */
    public static final Float16 ZERO = fromBits((short) 0);

    /** The number 1. */
    public static final Float16 ONE = fromBits((short) 0x3c00);

    /** The smallest positive value, 2^-24. */
    public static final Float16 MIN_VALUE = fromBits((short) 1);

    /** The smallest positive normal value, 2^-14. */
    public static final Float16 MIN_NORMAL = fromBits((short) 0x0400);

    /** The largest finite value, 65,504. */
    public static final Float16 MAX_VALUE = fromBits((short) 0x7bff);

    /** Greater than every finite value. */
    public static final Float16 POSITIVE_INFINITY = fromBits((short) 0x7c00);

    /** Less than every finite value. */
    public static final Float16 NEGATIVE_INFINITY = fromBits((short) 0xfc00);

    /** Not a number. */
    public static final Float16 NaN = fromBits((short) 0x7e00);

    private static final long serialVersionUID = 1;
    private static final int SIGN = 0x8000;
    private static final int EXPONENT = 0x7c00;
    private static final int FRACTION = 0x03ff;

    private final short bits;

    private Float16(int bits) {
        this.bits = (short) bits;
    }

    /** The number with this bit pattern. */
    public static Float16 fromBits(short bits) {
        return new Float16(bits);
    }

    /** The nearest value. A NaN keeps its sign and the top of its payload. */
    public static Float16 of(float value) {
        int raw = Float.floatToRawIntBits(value);
        return Float.isNaN(value) ? nan(raw < 0, raw >>> 13) : of((double) value);
    }

    /** The nearest value, rounded once: a cast to {@code float} on the way would sometimes give its neighbour. */
    public static Float16 of(double value) {
        long raw = Double.doubleToRawLongBits(value);
        if (Double.isNaN(value)) {
            return nan(raw < 0, (int) (raw >>> 42));
        }
        int sign = raw < 0 ? SIGN : 0;
        double magnitude = Math.abs(BinaryFormat.HALF.round(value, Rounding.HALF_EVEN));
        if (magnitude == Double.POSITIVE_INFINITY) {
            return new Float16(sign | EXPONENT);
        }
        // The leading one of a normal significand adds the last 1 to the exponent field.
        int exponent = Math.max(Math.getExponent(magnitude), -14);
        return new Float16(sign | (((exponent + 14) << 10) + (int) Math.scalb(magnitude, 10 - exponent)));
    }

    /** Rounds any number once. {@code DOWN} is towards zero, {@code FLOOR} towards -∞. */
    public static Float16 of(Number value, RoundingMode mode) {
        return of(BinaryFormat.HALF.round(value, Rounding.of(mode)));
    }

    private static Float16 nan(boolean negative, int payload) {
        int fraction = payload & FRACTION;
        return new Float16((negative ? SIGN : 0) | (fraction == 0 ? NaN.bits : EXPONENT | fraction));
    }

    /** The bit pattern. */
    public short toBits() {
        return bits;
    }

    /** The sum. */
    public Float16 add(Float16 other) {
        return of(doubleValue() + other.doubleValue());
    }

    /** The difference. */
    public Float16 subtract(Float16 other) {
        return of(doubleValue() - other.doubleValue());
    }

    /** The product. */
    public Float16 multiply(Float16 other) {
        return of(doubleValue() * other.doubleValue());
    }

    /** The quotient. */
    public Float16 divide(Float16 other) {
        return of(doubleValue() / other.doubleValue());
    }

    /** The square root; NaN below zero. */
    public Float16 sqrt() {
        return of(Math.sqrt(doubleValue()));
    }

    /** This value with the other sign. */
    public Float16 negate() {
        return new Float16(bits ^ SIGN);
    }

    /** This value without its sign. */
    public Float16 abs() {
        return new Float16(bits & ~SIGN);
    }

    /** Whether this is not a number. */
    public boolean isNaN() {
        return !isFinite() && (bits & FRACTION) != 0;
    }

    /** Whether this is one of the two infinities. */
    public boolean isInfinite() {
        return !isFinite() && (bits & FRACTION) == 0;
    }

    /** Whether this is neither infinite nor NaN. */
    public boolean isFinite() {
        return (bits & EXPONENT) != EXPONENT;
    }

    /** The exact value. */
    @Override
    public float floatValue() {
        int sign = (bits & SIGN) << 16;
        return isFinite() ? (float) doubleValue() : Float.intBitsToFloat(sign | 0x7f800000 | ((bits & FRACTION) << 13));
    }

    /** The exact value. */
    @Override
    public double doubleValue() {
        long sign = bits & Long.MIN_VALUE;
        long fraction = bits & FRACTION;
        if ((bits & EXPONENT) == 0) {
            return (bits < 0 ? -0x1p-24 : 0x1p-24) * fraction;
        }
        long exponent = isFinite() ? ((bits & EXPONENT) >> 10) - 15 + 1023 : 0x7ff;
        return Double.longBitsToDouble(sign | (exponent << 52) | (fraction << 42));
    }

    @Override
    public int intValue() {
        return (int) doubleValue();
    }

    @Override
    public long longValue() {
        return (long) doubleValue();
    }

    @Override
    public int compareTo(Float16 other) {
        return Double.compare(doubleValue(), other.doubleValue());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Float16 that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return isNaN() ? NaN.bits : bits;
    }

    /** The shortest decimal that reads back as this value, so {@link #MAX_VALUE} is {@code 65500.0}. */
    @Override
    public String toString() {
        double value = doubleValue();
        return isFinite() && value != 0 ? DecimalText.shortest(this) : Double.toString(value);
    }
}
