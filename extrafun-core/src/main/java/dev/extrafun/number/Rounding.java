package dev.extrafun.number;

import java.math.RoundingMode;

/** The JDK's rounding modes for binary digits, and one more for intermediate results. */
enum Rounding {
    UP,
    DOWN,
    CEILING,
    FLOOR,
    HALF_UP,
    HALF_DOWN,
    HALF_EVEN,
    UNNECESSARY,

    /** Sets the last bit of an inexact result, so that rounding it again to two bits fewer equals rounding once. */
    ODD;

    static Rounding of(RoundingMode mode) {
        return switch (mode) {
            case UP -> UP;
            case DOWN -> DOWN;
            case CEILING -> CEILING;
            case FLOOR -> FLOOR;
            case HALF_UP -> HALF_UP;
            case HALF_DOWN -> HALF_DOWN;
            case HALF_EVEN -> HALF_EVEN;
            case UNNECESSARY -> UNNECESSARY;
        };
    }

    /**
     * Whether a truncated magnitude must grow by one unit.
     *
     * @param odd the last bit kept
     * @param half the first bit dropped
     * @param sticky whether any later bit was set
     */
    boolean increments(boolean negative, boolean odd, boolean half, boolean sticky) {
        if (!half && !sticky) {
            return false;
        }
        return switch (this) {
            case UP -> true;
            case DOWN -> false;
            case CEILING -> !negative;
            case FLOOR -> negative;
            case HALF_UP -> half;
            case HALF_DOWN -> half && sticky;
            case HALF_EVEN -> half && (sticky || odd);
            case ODD -> !odd;
            case UNNECESSARY ->
                throw new ArithmeticException(
                        "The result is not exact; use more bits or a rounding mode other than UNNECESSARY");
        };
    }

    /** Whether a result past the largest finite value becomes infinite. */
    boolean overflowsToInfinity(boolean negative) {
        return increments(negative, true, true, true);
    }

    /** Whether a result far below the smallest value becomes zero. */
    boolean underflowsToZero(boolean negative) {
        return !increments(negative, false, false, true);
    }
}
