package dev.extrafun.number;

/** The IEEE 754 binary formats. A {@code double} holds every value of each, so it carries them all. */
enum BinaryFormat {
    HALF(16, 11),
    SINGLE(32, 24),
    DOUBLE(64, 53);

    final int width;
    final int precision;
    final double minNormal;
    final double maxValue;
    private final int maxExponent;
    private final int minExponent;

    BinaryFormat(int width, int precision) {
        this.width = width;
        this.precision = precision;
        this.maxExponent = (1 << (width - precision - 1)) - 1;
        this.minExponent = 1 - maxExponent;
        this.minNormal = Math.scalb(1.0, minExponent);
        this.maxValue = Math.scalb(2 - Math.scalb(1.0, 1 - precision), maxExponent);
    }

    boolean isSubnormal(double x) {
        return x != 0 && Math.abs(x) < minNormal;
    }

    /** The gap above the magnitude of {@code x}, or NaN if it is not finite. */
    double eps(double x) {
        return Double.isFinite(x)
                ? Math.scalb(1.0, Math.max(Math.getExponent(x), minExponent) - precision + 1)
                : Double.NaN;
    }

    /** The bit pattern {@code steps} values above a pattern, stopping at the infinities. */
    long step(long pattern, long steps) {
        long signBit = 1L << (width - 1);
        long infinity = signBit - (1L << (precision - 1));
        long magnitude = pattern & (signBit - 1);
        if (magnitude > infinity || steps == 0) {
            return pattern;
        }
        long sign = pattern & signBit;
        long from = sign == 0 ? magnitude : -magnitude;
        long to = from + steps;
        if (((from ^ to) & (steps ^ to)) < 0) {
            to = steps > 0 ? infinity : -infinity;
        }
        to = Math.max(-infinity, Math.min(infinity, to));
        return to == 0 ? sign : to > 0 ? to : signBit | -to;
    }

    double round(Number value, Rounding rounding) {
        Number known = NumberType.normalize(value);
        if (NumberType.of(known).isFixedFloat()) {
            return round(known.doubleValue(), rounding);
        }
        BigFloat x = known instanceof BigFloat big ? big : Exact.of(known).round(Long.SIZE, Rounding.ODD);
        if (!x.isRegular()) {
            return x.special;
        }
        return round(x.negative, x.limbs[x.limbs.length - 1], x.exponent, x.limbs.length > 1, rounding);
    }

    double round(double x, Rounding rounding) {
        if (this == DOUBLE || x == 0 || !Double.isFinite(x)) {
            return x;
        }
        return round(x < 0, leadingBits(x), Floats.exponent(x), false, rounding);
    }

    /** The significand of a finite value other than zero, with its leading one in the top bit. */
    static long leadingBits(double x) {
        return (Double.doubleToRawLongBits(Floats.significand(x)) << 11) | Long.MIN_VALUE;
    }

    private double round(boolean negative, long leadingBits, long exponent, boolean moreBits, Rounding rounding) {
        double magnitude;
        if (exponent > maxExponent) {
            magnitude = rounding.overflowsToInfinity(negative) ? Double.POSITIVE_INFINITY : maxValue;
        } else {
            long keep = precision - Math.max(0, minExponent - exponent);
            long kept = keep > 0 ? leadingBits >>> (Long.SIZE - keep) : 0;
            long dropped = keep >= 0 ? leadingBits << keep : 1;
            if (rounding.increments(negative, (kept & 1) != 0, dropped < 0, moreBits || (dropped << 1) != 0)) {
                kept++;
            }
            magnitude = Math.scalb((double) kept, (int) Math.max(exponent, minExponent) - precision + 1);
            if (magnitude > maxValue) {
                magnitude = Double.POSITIVE_INFINITY;
            }
        }
        return negative ? -magnitude : magnitude;
    }
}
