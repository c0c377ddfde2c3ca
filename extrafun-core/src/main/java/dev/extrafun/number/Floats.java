package dev.extrafun.number;

import java.math.RoundingMode;

/** Takes binary floats apart, steps between them, and rounds to them. */
public final class Floats {

    private Floats() {}

    /** The value scaled by a power of two to a magnitude in [1, 2), subnormals too. Zero, infinity and NaN are kept. */
    public static double significand(double x) {
        return x == 0 || !Double.isFinite(x) ? x : Math.scalb(x, -exponent(x));
    }

    /** As {@link #significand(double)}. */
    public static float significand(float x) {
        return (float) significand((double) x);
    }

    /** As {@link #significand(double)}. */
    public static Float16 significand(Float16 x) {
        return Float16.of(significand(x.doubleValue()));
    }

    /** As {@link #significand(double)}. */
    public static BigFloat significand(BigFloat x) {
        return x.scalb(-x.exponent);
    }

    /**
     * The power of two that {@link #significand(double)} leaves out. Unlike {@link Math#getExponent}, it is right for
     * subnormals.
     *
     * @throws ArithmeticException for zero, infinity and NaN
     */
    public static int exponent(double x) {
        if (x == 0 || !Double.isFinite(x)) {
            throw new ArithmeticException(x + " has no exponent; pass a finite value other than zero");
        }
        return isSubnormal(x) ? Math.getExponent(x * 0x1p64) - 64 : Math.getExponent(x);
    }

    /** As {@link #exponent(double)}. */
    public static int exponent(Float16 x) {
        return exponent(x.doubleValue());
    }

    /** As {@link #exponent(double)}. */
    public static long exponent(BigFloat x) {
        return x.isRegular() ? x.exponent : exponent(x.special);
    }

    /**
     * What {@code steps} calls of {@link Math#nextUp}, or of {@link Math#nextDown} if it is negative, would give, in
     * constant time. It stops at the infinities.
     */
    public static double next(double x, long steps) {
        return Double.longBitsToDouble(BinaryFormat.DOUBLE.step(Double.doubleToRawLongBits(x), steps));
    }

    /** As {@link #next(double, long)}. */
    public static float next(float x, long steps) {
        return Float.intBitsToFloat((int) BinaryFormat.SINGLE.step(Float.floatToRawIntBits(x), steps));
    }

    /** As {@link #next(double, long)}. */
    public static Float16 next(Float16 x, long steps) {
        return Float16.fromBits((short) BinaryFormat.HALF.step(x.toBits(), steps));
    }

    /** As {@link #next(double, long)}, among the values of the same precision. */
    public static BigFloat next(BigFloat x, long steps) {
        return BigFloatMath.step(x, steps);
    }

    /** Whether the value lies strictly between zero and the smallest normal value, on either side. */
    public static boolean isSubnormal(double x) {
        return BinaryFormat.DOUBLE.isSubnormal(x);
    }

    /** As {@link #isSubnormal(double)}. */
    public static boolean isSubnormal(float x) {
        return BinaryFormat.SINGLE.isSubnormal(x);
    }

    /** As {@link #isSubnormal(double)}. */
    public static boolean isSubnormal(Float16 x) {
        return BinaryFormat.HALF.isSubnormal(x.doubleValue());
    }

    /** What the last bit of the value is worth; NaN if it is not finite. {@code eps(1.0)} is the machine epsilon. */
    public static double eps(double x) {
        return BinaryFormat.DOUBLE.eps(x);
    }

    /** As {@link #eps(double)}. */
    public static float eps(float x) {
        return (float) BinaryFormat.SINGLE.eps(x);
    }

    /** As {@link #eps(double)}. */
    public static Float16 eps(Float16 x) {
        return Float16.of(BinaryFormat.HALF.eps(x.doubleValue()));
    }

    /** As {@link #eps(double)}, at the value's precision, and never below the smallest positive value. */
    public static BigFloat eps(BigFloat x) {
        if (!x.isFinite()) {
            return new BigFloat(Double.NaN, x.precision());
        }
        long place = x.isZero() ? Long.MIN_VALUE : x.exponent - x.precision() + 1;
        return BigFloatMath.round(1.0, x.precision(), Rounding.UNNECESSARY)
                .scalb(Math.max(place, -BigFloat.MAX_EXPONENT));
    }

    /**
     * Whether two numbers agree in about half the digits of the less precise float among them; without a float, whether
     * they are equal. Nothing but zero is close to zero: pass an absolute tolerance for that.
     */
    public static boolean isApprox(Number a, Number b) {
        Number x = NumberType.normalize(a);
        Number y = NumberType.normalize(b);
        int bits = Math.min(precisionOf(x), precisionOf(y));
        if (bits == Integer.MAX_VALUE) {
            return Numbers.compare(x, y) == 0;
        }
        double rootOfOddPower = bits % 2 == 0 ? Math.sqrt(0.5) : 1;
        return isWithin(x, y, exactly(rootOfOddPower).scalb(-((bits - 1) / 2)), BigFloat.ZERO);
    }

    /**
     * Whether {@code |a - b| <= max(absolute, relative * max(|a|, |b|))}. An infinity is close only to itself, and NaN
     * to nothing.
     */
    public static boolean isApprox(Number a, Number b, double relative, double absolute) {
        if (!(relative >= 0 && absolute >= 0)) {
            throw new IllegalArgumentException(
                    "The tolerances are " + relative + " and " + absolute + "; both must be zero or more");
        }
        return isWithin(NumberType.normalize(a), NumberType.normalize(b), exactly(relative), exactly(absolute));
    }

    private static boolean isWithin(Number a, Number b, BigFloat relative, BigFloat absolute) {
        boolean equal = Numbers.compare(a, b) == 0;
        if (!NumberType.isFinite(a) || !NumberType.isFinite(b)) {
            return equal && !Double.isNaN(a.doubleValue());
        }
        if (equal || (relative.isZero() && absolute.isZero())) {
            return equal;
        }
        int bits = (int) Math.min(BigFloat.MAX_PRECISION, Math.max(sizeOf(a), sizeOf(b)) + 128);
        BigFloat x = BigFloat.of(a, bits, RoundingMode.HALF_EVEN);
        BigFloat y = BigFloat.of(b, bits, RoundingMode.HALF_EVEN);
        BigFloat distance = x.subtract(y, bits, RoundingMode.UP).abs();
        BigFloat larger = x.abs().compareTo(y.abs()) >= 0 ? x.abs() : y.abs();
        return distance.compareTo(absolute.abs()) <= 0
                || distance.compareTo(larger.multiply(relative.abs(), bits, RoundingMode.DOWN)) <= 0;
    }

    private static int precisionOf(Number x) {
        NumberType type = NumberType.of(x);
        if (x instanceof BigFloat big) {
            return big.precision();
        }
        return type.isFloat() ? type.format().precision : Integer.MAX_VALUE;
    }

    /** Enough bits to tell a finite value from its neighbours. */
    private static long sizeOf(Number x) {
        if (NumberType.of(x).isFloat()) {
            return precisionOf(x);
        }
        Exact exact = Exact.of(x);
        return (long) exact.numerator().bitLength() + exact.denominator().bitLength();
    }

    /** The smallest positive normal {@code double} and the largest finite one. */
    public static MinMax<Double> floatMinMax() {
        return floatMinMax(Double.class);
    }

    /** The smallest positive normal value and the largest finite one; for {@link BigFloat}, at the default precision. */
    public static <T extends Number> MinMax<T> floatMinMax(Class<T> type) {
        if (type == BigFloat.class) {
            return new MinMax<>(
                    type.cast(next(BigFloat.of(0), 1)), type.cast(next(BigFloat.of(Double.POSITIVE_INFINITY), -1)));
        }
        BinaryFormat format = NumberType.of(type).format();
        return new MinMax<>(Numbers.convert(format.minNormal, type), Numbers.convert(format.maxValue, type));
    }

    /** The {@code double} nearest to {@code 1/√x}. {@code 1 / Math.sqrt(x)} rounds twice, and often misses it. */
    public static double invSqrt(double x) {
        if (!(x > 0) || x == Double.POSITIVE_INFINITY) {
            return 1 / Math.sqrt(x);
        }
        int halfExponent = exponent(x) >> 1;
        double scaled = Math.scalb(x, -2 * halfExponent);
        double guess = 1 / Math.sqrt(scaled);
        double square = guess * guess;
        double residual = Math.fma(-scaled, square, 1) - scaled * Math.fma(guess, guess, -square);
        // One Newton step is good to about 100 bits, which decides all but the values next to a tie.
        double correction = 0.5 * guess * residual;
        double below = guess + (correction - 0x1p-96);
        double above = guess + (correction + 0x1p-96);
        return below == above
                ? Math.scalb(below, -halfExponent)
                : invSqrtToOdd(exactly(x)).doubleValue();
    }

    /** The {@code float} nearest to {@code 1/√x}. */
    public static float invSqrt(float x) {
        return invSqrtToOdd(exactly(x)).floatValue();
    }

    /** The {@code double} nearest to {@code 1/√x}; without this form, Java would take an integer for a float. */
    public static double invSqrt(long x) {
        return invSqrtToOdd(BigFloat.of(x, Long.SIZE, RoundingMode.UNNECESSARY)).doubleValue();
    }

    private static BigFloat invSqrtToOdd(BigFloat x) {
        return x.isRegular()
                ? BigFloatMath.sqrt(BigFloatMath.divide(BigFloat.ONE, x, 192, Rounding.ODD), 64, Rounding.ODD)
                : exactly(1 / Math.sqrt(x.special));
    }

    /** Rounds any number once to a {@code float}. {@code DOWN} is towards zero, {@code FLOOR} towards -∞. */
    public static float toFloat(Number value, RoundingMode mode) {
        return (float) BinaryFormat.SINGLE.round(value, Rounding.of(mode));
    }

    /** Rounds any number once to a {@code double}. {@code DOWN} is towards zero, {@code FLOOR} towards -∞. */
    public static double toDouble(Number value, RoundingMode mode) {
        return BinaryFormat.DOUBLE.round(value, Rounding.of(mode));
    }

    static BigFloat exactly(double x) {
        return BigFloatMath.round(x, 53, Rounding.UNNECESSARY);
    }
}
