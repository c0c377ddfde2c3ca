package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Optional;
import org.apache.commons.numbers.fraction.BigFraction;

/** The exact values {@code (first + index * step) / denominator}, each rounded once to a {@code double}. */
final class Progression {

    /** Every decimal of up to 15 digits survives the trip through a double. */
    private static final MathContext RECOVERABLE = new MathContext(15);

    private static final int SURELY_DECIMAL_DIGITS = 12;

    /** About one double in a million lies on a fraction this simple by chance. */
    private static final double MAX_PRODUCT_OF_TERMS = 1e9;

    private static final BigInteger EXACT_IN_DOUBLE = BigInteger.ONE.shiftLeft(53);

    private final BigInteger first;
    private final BigInteger step;
    private final BigInteger denominator;

    /** Up to this index both terms of the fraction are exact doubles, so that one division rounds correctly. */
    private final long lastFastIndex;

    private final double fastFirst;
    private final double fastStep;
    private final double fastDenominator;

    Progression(BigFraction start, BigFraction stride) {
        BigInteger gcd = start.getDenominator().gcd(stride.getDenominator());
        denominator = start.getDenominator()
                .divide(gcd)
                .multiply(stride.getDenominator())
                .abs();
        first = start.getNumerator().multiply(denominator.divide(start.getDenominator()));
        step = stride.getNumerator().multiply(denominator.divide(stride.getDenominator()));

        BigInteger room = EXACT_IN_DOUBLE.subtract(first.abs());
        boolean fast = room.signum() >= 0 && denominator.max(step.abs()).compareTo(EXACT_IN_DOUBLE) <= 0;
        lastFastIndex = fast ? room.divide(step.abs().max(BigInteger.ONE)).longValue() : -1;
        fastFirst = first.doubleValue();
        fastStep = step.doubleValue();
        fastDenominator = denominator.doubleValue();
    }

    double at(int index) {
        if (index <= lastFastIndex) {
            return (fastFirst + index * fastStep) / fastDenominator;
        }
        return nearest(first.add(step.multiply(BigInteger.valueOf(index)))) + 0.0;
    }

    double step() {
        return nearest(step);
    }

    private double nearest(BigInteger numerator) {
        return new Exact(numerator, denominator, 0, 0)
                .round(Long.SIZE, Rounding.ODD)
                .doubleValue();
    }

    /** The short decimal or simple fraction that rounds to a finite value, or else the value itself. */
    static BigFraction meantBy(double x) {
        BigDecimal decimal = new BigDecimal(x).round(RECOVERABLE).stripTrailingZeros();
        Exact candidate = Exact.of(decimal);
        boolean isDecimal = candidate.round(Long.SIZE, Rounding.ODD).doubleValue() == x;
        if (isDecimal && decimal.precision() <= SURELY_DECIMAL_DIGITS) {
            return candidate.toBigFraction();
        }
        return simpleFraction(x).orElseGet(() -> (isDecimal ? candidate : Exact.of(x)).toBigFraction());
    }

    /** Tries the convergents of the continued fraction. */
    private static Optional<BigFraction> simpleFraction(double x) {
        double rest = Math.abs(x);
        double top = Math.floor(rest);
        double bottom = 1;
        double previousTop = 1;
        double previousBottom = 0;
        while (Math.max(top, 1) * bottom <= MAX_PRODUCT_OF_TERMS) {
            if (top / bottom == Math.abs(x)) {
                return Optional.of(BigFraction.of((long) Math.copySign(top, x), (long) bottom));
            }
            rest = 1 / (rest - Math.floor(rest));
            double nextTop = Math.floor(rest) * top + previousTop;
            double nextBottom = Math.floor(rest) * bottom + previousBottom;
            previousTop = top;
            previousBottom = bottom;
            top = nextTop;
            bottom = nextBottom;
        }
        return Optional.empty();
    }
}
