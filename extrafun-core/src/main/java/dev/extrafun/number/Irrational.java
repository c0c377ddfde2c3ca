package dev.extrafun.number;

import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Mathematical constants, correctly rounded to any precision in any mode but {@code UNNECESSARY}, which throws
 * {@link ArithmeticException}. Each keeps the most digits computed so far, so only a higher precision takes time.
 */
public enum Irrational {

    /** The ratio of a circle's circumference to its diameter, 3.14159… */
    PI,

    /** The base of the natural logarithm, 2.71828… */
    E,

    /** The Euler–Mascheroni constant γ, 0.57721… */
    EULER_GAMMA,

    /** Catalan's constant, 0.91596… */
    CATALAN,

    /** The golden ratio φ, 1.61803… */
    GOLDEN_RATIO;

    private static final Map<Irrational, Approximation> KNOWN = new ConcurrentHashMap<>();

    /** The nearest {@code double}. */
    public double toDouble() {
        return toDouble(RoundingMode.HALF_EVEN);
    }

    /** The value as a {@code double}. */
    public double toDouble(RoundingMode mode) {
        return toBigFloat(BinaryFormat.DOUBLE.precision, mode).doubleValue();
    }

    /** The value as a {@code float}. */
    public float toFloat(RoundingMode mode) {
        return toBigFloat(BinaryFormat.SINGLE.precision, mode).floatValue();
    }

    /** The value, rounded to the defaults of {@link BigFloat}. */
    public BigFloat toBigFloat() {
        return toBigFloat(BigFloat.defaultPrecision(), BigFloat.defaultRounding());
    }

    /** The value at a precision of 1 to {@link BigFloat#MAX_PRECISION} bits. */
    public BigFloat toBigFloat(int bits, RoundingMode mode) {
        BigFloat.checkPrecision(bits);
        Rounding rounding = Rounding.of(mode);
        for (int guard = 64; ; guard *= 2) {
            int places = bits + guard;
            BigInteger digits = digits(places);
            BigFloat below = round(digits.subtract(Series.MAX_ERROR), places, bits, rounding);
            if (below.equals(round(digits.add(Series.MAX_ERROR), places, bits, rounding))) {
                return below;
            }
        }
    }

    private static BigFloat round(BigInteger digits, int places, int bits, Rounding rounding) {
        return BigFloatMath.round(false, Limbs.of(digits), -places, true, bits, rounding);
    }

    private BigInteger digits(int places) {
        Approximation known = KNOWN.get(this);
        if (known == null || known.places < places) {
            // Computed outside the map's lock, so that a short request never waits for a long one.
            known = new Approximation(compute(places), places);
            KNOWN.merge(this, known, (old, fresh) -> old.places > fresh.places ? old : fresh);
        }
        return known.digits.shiftRight(known.places - places);
    }

    private BigInteger compute(int places) {
        return switch (this) {
            case PI -> Series.pi(places);
            case E -> Series.e(places);
            case EULER_GAMMA -> Series.eulerGamma(places);
            case CATALAN -> Series.catalan(places);
            case GOLDEN_RATIO -> Series.goldenRatio(places);
        };
    }

    private record Approximation(BigInteger digits, int places) {}
}
