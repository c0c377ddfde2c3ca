package dev.extrafun.number;

import org.apache.commons.numbers.complex.Complex;

/**
 * Complex numbers from angles, exact at quarter turns and the same on every JVM. A part that is zero is positive zero,
 * so results equal constants such as {@link Complex#I}. An angle that is not finite gives NaN in both parts.
 */
public final class Angles {

    private static final double QUARTER_TURN = Math.PI / 2;

    /** Beyond this, doubles are so sparse that being next to a quarter turn says nothing of what was meant. */
    private static final double MAX_QUARTERS = 0x1p32;

    private Angles() {}

    /**
     * The point {@code cos x + i sin x}. A multiple of {@code Math.PI / 2}, up to 2^32 of them, stands for that many
     * quarter turns, so {@code cis(Math.PI)} is exactly -1. Any other angle is taken as it is.
     */
    public static Complex cis(double radians) {
        double quarters = Math.rint(radians / QUARTER_TURN);
        if (Math.abs(quarters) <= MAX_QUARTERS && quarters * QUARTER_TURN == radians) {
            return turn(1, 1, 0, (long) quarters);
        }
        return Complex.ofCartesian(StrictMath.cos(radians), StrictMath.sin(radians));
    }

    /** The point of the unit circle at an angle in degrees. */
    public static Complex unit(double degrees) {
        return polar(1, degrees);
    }

    /** The point at a distance, which may be negative, and an angle in degrees. Whole turns cost no accuracy. */
    public static Complex polar(double radius, double degrees) {
        double withinTurn = degrees % 360;
        double quarters = Math.rint(withinTurn / 90);
        double rest = withinTurn - 90 * quarters;
        double cos = StrictMath.cos(StrictMath.toRadians(rest));
        double sin = StrictMath.sin(StrictMath.toRadians(rest));
        if (Math.abs(rest) == 30) {
            cos = Math.sqrt(0.75);
            sin = Math.copySign(0.5, rest);
        } else if (Math.abs(rest) == 45) {
            cos = Math.sqrt(0.5);
            sin = Math.copySign(cos, rest);
        }
        return turn(radius, cos, sin, (long) quarters);
    }

    private static Complex turn(double radius, double cos, double sin, long quarters) {
        double along = radius * cos;
        double across = sin == 0 && Double.isInfinite(radius) ? 0 : radius * sin;
        return switch ((int) (quarters & 3)) {
            case 0 -> point(along, across);
            case 1 -> point(-across, along);
            case 2 -> point(-along, -across);
            default -> point(across, -along);
        };
    }

    private static Complex point(double x, double y) {
        return Complex.ofCartesian(x + 0.0, y + 0.0);
    }
}
