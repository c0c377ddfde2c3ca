package dev.extrafun.number;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An immutable binary floating-point number of any precision, with infinities, NaN and signed zero.
 *
 * <p>Every operation computes the exact result and rounds it once, as MPFR does. The long forms take the precision in
 * bits and the rounding mode. The short forms use the calling thread's defaults, whatever the operands' precision: 256
 * bits and {@code HALF_EVEN}, unless inside {@link #withPrecision} or {@link #withRounding}.
 *
 * <p>A precision outside 1 to {@link #MAX_PRECISION} is an {@link IllegalArgumentException}. {@code UNNECESSARY} throws
 * {@link ArithmeticException} for an inexact result. Otherwise arithmetic never throws: 1/0 is infinite and 0/0 is NaN.
 */
public final class BigFloat extends Number implements Comparable<BigFloat> {

    /** The most bits of precision. The text of such a value still fits {@link Numbers#MAX_DIGITS}. */
    public static final int MAX_PRECISION = 3_000_000;

    /**
     * The largest binary exponent, and the negative of the smallest. Beyond them a result is infinite or zero, or the
     * nearest other value if the mode rounds that way. There are no subnormals.
     */
    public static final long MAX_EXPONENT = 1L << 40;

    private static final long serialVersionUID = 1;
    private static final long[] NO_LIMBS = {};
    private static final Scoped<Defaults> DEFAULTS = new Scoped<>(new Defaults(256, RoundingMode.HALF_EVEN));

    /** Not a number. */
    public static final BigFloat NaN = of(Double.NaN, 256, RoundingMode.UNNECESSARY);

    /** Greater than every finite value. */
    public static final BigFloat POSITIVE_INFINITY = of(Double.POSITIVE_INFINITY, 256, RoundingMode.UNNECESSARY);

    /** Less than every finite value. */
    public static final BigFloat NEGATIVE_INFINITY = POSITIVE_INFINITY.negate();

    /** Positive zero. */
    public static final BigFloat ZERO = of(0.0, 256, RoundingMode.UNNECESSARY);

    /** One, at 256 bits. */
    public static final BigFloat ONE = of(1.0, 256, RoundingMode.UNNECESSARY);

    final boolean negative;

    /** The significand, with its top bit set and no zero word at the bottom; empty for zero, infinity and NaN. */
    final long[] limbs;

    /** The place of the leading bit. */
    final long exponent;

    /** The value if it has no limbs, else ±1: the hardware then applies the IEEE rules for special operands. */
    final double special;

    private final int precision;

    BigFloat(boolean negative, long[] limbs, long exponent, int precision) {
        this.negative = negative;
        this.limbs = limbs;
        this.exponent = exponent;
        this.special = negative ? -1 : 1;
        this.precision = precision;
    }

    BigFloat(double special, int precision) {
        this.negative = Double.doubleToLongBits(special) < 0;
        this.limbs = NO_LIMBS;
        this.exponent = 0;
        this.special = special;
        this.precision = precision;
    }

    /** Rounds a number to the defaults. The literal {@code 2.1} is already rounded to 53 bits: use {@link #parse}. */
    public static BigFloat of(Number value) {
        Defaults defaults = DEFAULTS.get();
        return of(value, defaults.bits, defaults.mode);
    }

    /** Rounds the exact value of any type that {@link Numbers} knows, this one included. */
    public static BigFloat of(Number value, int bits, RoundingMode mode) {
        checkPrecision(bits);
        Rounding rounding = Rounding.of(mode);
        Number known = NumberType.normalize(value);
        if (known instanceof BigFloat big) {
            return BigFloatMath.round(big, bits, rounding);
        }
        return NumberType.of(known).isFixedFloat()
                ? BigFloatMath.round(known.doubleValue(), bits, rounding)
                : Exact.of(known).round(bits, rounding);
    }

    /** Parses decimal text and rounds it to the defaults. */
    public static BigFloat parse(CharSequence text) {
        Defaults defaults = DEFAULTS.get();
        return parse(text, defaults.bits, defaults.mode);
    }

    /**
     * Parses decimal text, as {@link Numbers#parse(Class, CharSequence)} describes it, and rounds it once.
     *
     * @throws NumberFormatException with the cause and its index
     */
    public static BigFloat parse(CharSequence text, int bits, RoundingMode mode) {
        checkPrecision(bits);
        return new NumberParser(text, NumberType.BIG_FLOAT).toBigFloat(bits, Rounding.of(mode));
    }

    /** The precision of the short forms on this thread. */
    public static int defaultPrecision() {
        return DEFAULTS.get().bits;
    }

    /** The rounding mode of the short forms on this thread. */
    public static RoundingMode defaultRounding() {
        return DEFAULTS.get().mode;
    }

    /** Calls the body with another default precision. Scopes nest, and reach no other thread. */
    public static <T extends @Nullable Object, E extends Exception> T withPrecision(
            int bits, ThrowingSupplier<T, E> body) throws E {
        return DEFAULTS.call(new Defaults(bits, defaultRounding()), body);
    }

    /** As {@link #withPrecision}, for a body without a value. */
    public static <E extends Exception> void runWithPrecision(int bits, ThrowingRunnable<E> body) throws E {
        DEFAULTS.run(new Defaults(bits, defaultRounding()), body);
    }

    /** Calls the body with another default rounding mode. Scopes nest, and reach no other thread. */
    public static <T extends @Nullable Object, E extends Exception> T withRounding(
            RoundingMode mode, ThrowingSupplier<T, E> body) throws E {
        return DEFAULTS.call(new Defaults(defaultPrecision(), mode), body);
    }

    /** As {@link #withRounding}, for a body without a value. */
    public static <E extends Exception> void runWithRounding(RoundingMode mode, ThrowingRunnable<E> body) throws E {
        DEFAULTS.run(new Defaults(defaultPrecision(), mode), body);
    }

    /** The sum, rounded to the defaults. */
    public BigFloat add(BigFloat other) {
        Defaults defaults = DEFAULTS.get();
        return add(other, defaults.bits, defaults.mode);
    }

    /** The sum. Its cost does not depend on how far apart the exponents are. */
    public BigFloat add(BigFloat other, int bits, RoundingMode mode) {
        return BigFloatMath.add(this, other, checkPrecision(bits), Rounding.of(mode));
    }

    /** The difference, rounded to the defaults. */
    public BigFloat subtract(BigFloat other) {
        return add(other.negate());
    }

    /** The difference. That of equal values is positive zero, or negative zero under {@code FLOOR}. */
    public BigFloat subtract(BigFloat other, int bits, RoundingMode mode) {
        return add(other.negate(), bits, mode);
    }

    /** The product, rounded to the defaults. */
    public BigFloat multiply(BigFloat other) {
        Defaults defaults = DEFAULTS.get();
        return multiply(other, defaults.bits, defaults.mode);
    }

    /** The product. */
    public BigFloat multiply(BigFloat other, int bits, RoundingMode mode) {
        return BigFloatMath.multiply(this, other, checkPrecision(bits), Rounding.of(mode));
    }

    /** The quotient, rounded to the defaults. */
    public BigFloat divide(BigFloat other) {
        Defaults defaults = DEFAULTS.get();
        return divide(other, defaults.bits, defaults.mode);
    }

    /** The quotient. */
    public BigFloat divide(BigFloat other, int bits, RoundingMode mode) {
        return BigFloatMath.divide(this, other, checkPrecision(bits), Rounding.of(mode));
    }

    /** The square root, rounded to the defaults. */
    public BigFloat sqrt() {
        Defaults defaults = DEFAULTS.get();
        return sqrt(defaults.bits, defaults.mode);
    }

    /** The square root; NaN below zero. */
    public BigFloat sqrt(int bits, RoundingMode mode) {
        return BigFloatMath.sqrt(this, checkPrecision(bits), Rounding.of(mode));
    }

    /** This value with the other sign, at its own precision. */
    public BigFloat negate() {
        return isRegular() ? new BigFloat(!negative, limbs, exponent, precision) : new BigFloat(-special, precision);
    }

    /** This value without its sign, at its own precision. */
    public BigFloat abs() {
        return negative ? negate() : this;
    }

    /** This value times {@code 2^power}, at its own precision; exact within the range of exponents. */
    public BigFloat scalb(long power) {
        long bounded = Math.max(-4 * MAX_EXPONENT, Math.min(4 * MAX_EXPONENT, power));
        return isRegular()
                ? BigFloatMath.round(negative, limbs, scale() + bounded, false, precision, Rounding.HALF_EVEN)
                : this;
    }

    /** The number of bits to which this value was rounded. */
    public int precision() {
        return precision;
    }

    /** The sign as -1, 0 or 1; 0 for both zeros and for NaN. */
    public int signum() {
        return (int) Math.signum(special);
    }

    /** Whether this is zero of either sign. */
    public boolean isZero() {
        return special == 0;
    }

    /** Whether this is not a number. */
    public boolean isNaN() {
        return Double.isNaN(special);
    }

    /** Whether this is one of the two infinities. */
    public boolean isInfinite() {
        return Double.isInfinite(special);
    }

    /** Whether this is neither infinite nor NaN. */
    public boolean isFinite() {
        return Double.isFinite(special);
    }

    /**
     * The exact value.
     *
     * @throws ArithmeticException if it is not finite, or has more than {@link Numbers#MAX_DIGITS} digits
     */
    public BigDecimal toBigDecimal() {
        return Numbers.convert(this, BigDecimal.class);
    }

    /** The nearest {@code double}; {@link Floats#toDouble} rounds in other ways. */
    @Override
    public double doubleValue() {
        return BinaryFormat.DOUBLE.round(this, Rounding.HALF_EVEN);
    }

    /** The nearest {@code float}. */
    @Override
    public float floatValue() {
        return (float) BinaryFormat.SINGLE.round(this, Rounding.HALF_EVEN);
    }

    /** Truncates and saturates, like the cast of a {@code double}; {@link Numbers#convert} is exact or throws. */
    @Override
    public long longValue() {
        if (!isRegular() || exponent < 0 || exponent >= 63) {
            return (long) BinaryFormat.DOUBLE.round(this, Rounding.DOWN);
        }
        long magnitude = limbs[limbs.length - 1] >>> (63 - exponent);
        return negative ? -magnitude : magnitude;
    }

    /** Truncates and saturates, like the cast of a {@code double}. */
    @Override
    public int intValue() {
        return (int) BinaryFormat.DOUBLE.round(this, Rounding.DOWN);
    }

    /** Orders as {@link Double#compare} does: negative zero below zero, and NaN last. Precision does not count. */
    @Override
    public int compareTo(BigFloat other) {
        if (!isRegular() || !other.isRegular() || negative != other.negative) {
            return Double.compare(special, other.special);
        }
        return negative ? BigFloatMath.compareMagnitudes(other, this) : BigFloatMath.compareMagnitudes(this, other);
    }

    /** Agrees with {@link #compareTo}. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BigFloat that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * (31 * Arrays.hashCode(limbs) + Long.hashCode(exponent)) + Double.hashCode(special);
    }

    /** Scientific notation with enough digits to parse back to this value at this precision: 79 at 256 bits. */
    @Override
    public String toString() {
        return isRegular() ? DecimalText.scientific(this) : Double.toString(special);
    }

    /** Whether this is finite and not zero. */
    boolean isRegular() {
        return limbs.length != 0;
    }

    /** The place of the lowest bit of the limbs. */
    long scale() {
        return exponent + 1 - 64L * limbs.length;
    }

    static int checkPrecision(int bits) {
        if (bits < 1 || bits > MAX_PRECISION) {
            throw new IllegalArgumentException(
                    "A precision of " + bits + " bits is not supported; use 1 to " + MAX_PRECISION);
        }
        return bits;
    }

    private Object writeReplace() {
        return new SerialForm1(toString(), precision);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("A BigFloat is read only through its serial form");
    }

    /** Keeps the layout of the fields out of what users store. */
    private record SerialForm1(String text, int precision) implements Serializable {
        private Object readResolve() {
            return parse(text, precision, RoundingMode.HALF_EVEN);
        }
    }

    private record Defaults(int bits, RoundingMode mode) {
        Defaults {
            checkPrecision(bits);
            Objects.requireNonNull(mode, "mode");
        }
    }
}
