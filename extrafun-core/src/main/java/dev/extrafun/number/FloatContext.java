package dev.extrafun.number;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.math.RoundingMode;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * IEEE 754 arithmetic at 16, 32 or 64 bits, with a rounding mode and optional flushing of subnormals. Immutable.
 *
 * <p>Values travel as {@code double}, which holds all three formats exactly. An operand that the format lacks is first
 * taken as its nearest value, as a literal would be, so {@code FLOAT32.add(1.1, 0.1)} is {@code 1.1f + 0.1f}. The exact
 * result is then rounded once. {@code UNNECESSARY} throws {@link ArithmeticException} if either step is inexact.
 *
 * <p>A context has no effect on Java's own operators.
 */
public final class FloatContext {

    /** The arithmetic of {@link Float16}. */
    public static final FloatContext FLOAT16 = new FloatContext(BinaryFormat.HALF, RoundingMode.HALF_EVEN, false);

    /** The arithmetic of {@code float}. */
    public static final FloatContext FLOAT32 = new FloatContext(BinaryFormat.SINGLE, RoundingMode.HALF_EVEN, false);

    /** The arithmetic of {@code double}. */
    public static final FloatContext FLOAT64 = new FloatContext(BinaryFormat.DOUBLE, RoundingMode.HALF_EVEN, false);

    private static final Scoped<FloatContext> CURRENT = new Scoped<>(FLOAT64);

    private final BinaryFormat format;
    private final RoundingMode mode;
    private final Rounding rounding;
    private final boolean flush;

    private FloatContext(BinaryFormat format, RoundingMode mode, boolean flush) {
        this.format = format;
        this.mode = mode;
        this.rounding = Rounding.of(mode);
        this.flush = flush;
    }

    /** The context of 16, 32 or 64 bits that rounds to nearest and keeps subnormals. */
    public static FloatContext ofBits(int bits) {
        return switch (bits) {
            case 16 -> FLOAT16;
            case 32 -> FLOAT32;
            case 64 -> FLOAT64;
            default ->
                throw new IllegalArgumentException("No format has " + bits + " bits; use 16, 32 or 64, or BigFloat");
        };
    }

    /** The context of the innermost {@link #call} or {@link #run} on this thread, else {@link #FLOAT64}. */
    public static FloatContext current() {
        return CURRENT.get();
    }

    /** Calls the body with this as the {@link #current} context. Scopes nest, and reach no other thread. */
    public <T extends @Nullable Object, E extends Exception> T call(ThrowingSupplier<T, E> body) throws E {
        return CURRENT.call(this, body);
    }

    /** As {@link #call}, for a body without a value. */
    public <E extends Exception> void run(ThrowingRunnable<E> body) throws E {
        CURRENT.run(this, body);
    }

    /** A copy with another mode. {@code DOWN} is towards zero, {@code FLOOR} towards -∞. */
    public FloatContext withRounding(RoundingMode mode) {
        return new FloatContext(format, mode, flush);
    }

    /** A copy that does, or does not, replace subnormal operands and rounded results by a zero of the same sign. */
    public FloatContext withFlushToZero(boolean flush) {
        return new FloatContext(format, mode, flush);
    }

    /** The size of the format: 16, 32 or 64. */
    public int bits() {
        return format.width;
    }

    /** The bits of the significand: 11, 24 or 53. */
    public int precision() {
        return format.precision;
    }

    /** How results are rounded. */
    public RoundingMode rounding() {
        return mode;
    }

    /** Whether subnormals become zero. */
    public boolean flushesToZero() {
        return flush;
    }

    /** Rounds a value to the format, in this context's mode. */
    public double round(double x) {
        return flushed(format.round(x, rounding));
    }

    /** Rounds an integer once; without this form, Java would first round it to a {@code double}. */
    public double round(long x) {
        return round((Number) x);
    }

    /** Rounds the exact value of any number to the format, in this context's mode. */
    public double round(Number x) {
        return flushed(format.round(x, rounding));
    }

    /** The sum. */
    public double add(double a, double b) {
        return isNearest()
                ? round(operand(a) + operand(b))
                : round(exactZero(BigFloatMath.add(exact(a), exact(b), Long.SIZE, Rounding.ODD), a, b));
    }

    /** The difference. That of equal values is positive zero, or negative zero under {@code FLOOR}. */
    public double subtract(double a, double b) {
        return add(a, -b);
    }

    /** The product. */
    public double multiply(double a, double b) {
        return isNearest()
                ? round(operand(a) * operand(b))
                : round(BigFloatMath.multiply(exact(a), exact(b), Long.SIZE, Rounding.ODD));
    }

    /** The quotient. */
    public double divide(double a, double b) {
        return isNearest()
                ? round(operand(a) / operand(b))
                : round(BigFloatMath.divide(exact(a), exact(b), Long.SIZE, Rounding.ODD));
    }

    /** The square root; NaN below zero. */
    public double sqrt(double x) {
        return isNearest() ? round(Math.sqrt(operand(x))) : round(BigFloatMath.sqrt(exact(x), Long.SIZE, Rounding.ODD));
    }

    /** A uniform draw from [0, 1) that the format holds exactly, so that no mode rounds it up to 1. */
    public double uniform(RandomGenerator generator) {
        return switch (format) {
            case HALF -> (generator.nextInt() & 0x3ff) * 0x1p-10;
            case SINGLE -> generator.nextFloat();
            case DOUBLE -> generator.nextDouble();
        };
    }

    /** The hardware serves then: a double has over twice the bits of the others, so rounding twice does no harm. */
    private boolean isNearest() {
        return rounding == Rounding.HALF_EVEN;
    }

    /** Gives a sum of zero the sign that it has in this mode. */
    private BigFloat exactZero(BigFloat sum, double a, double b) {
        return sum.isZero() ? BigFloatMath.add(exact(a), exact(b), Long.SIZE, rounding) : sum;
    }

    private double operand(double x) {
        return flushed(format.round(x, rounding == Rounding.UNNECESSARY ? rounding : Rounding.HALF_EVEN));
    }

    private BigFloat exact(double x) {
        return Floats.exactly(operand(x));
    }

    private double flushed(double x) {
        return flush && format.isSubnormal(x) ? Math.copySign(0.0, x) : x;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FloatContext that && format == that.format && mode == that.mode && flush == that.flush;
    }

    @Override
    public int hashCode() {
        return Objects.hash(format, mode, flush);
    }

    @Override
    public String toString() {
        return "FloatContext[" + format.width + " bits, " + mode + (flush ? ", flush to zero]" : "]");
    }
}
