package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Writes binary floats, finite and not zero, in decimal. */
final class DecimalText {

    private static final double LOG10_2 = 0.3010299956639812;
    private static final List<RoundingMode> NEAREST_FIRST = List.of(RoundingMode.HALF_EVEN, RoundingMode.UP);

    private DecimalText() {}

    /** The layout of MPFR's {@code %Re}, less an exponent of zero. */
    static String scientific(BigFloat x) {
        int length = 1 + (int) Math.ceil(x.precision() * LOG10_2);
        // An estimate of the decimal exponent, which is never too large and at most two too small.
        long exponent = (long) Math.floor(x.exponent * LOG10_2 - 0.001);
        String digits = nearestInteger(x, length - 1 - exponent).toString();
        while (digits.length() > length) {
            exponent++;
            digits = nearestInteger(x, length - 1 - exponent).toString();
        }
        String text = (x.negative ? "-" : "") + digits.charAt(0) + '.' + digits.substring(1);
        long size = Math.abs(exponent);
        return exponent == 0 ? text : text + (exponent < 0 ? "e-" : "e+") + (size < 10 ? "0" : "") + size;
    }

    private static BigInteger nearestInteger(BigFloat x, long powerOfTen) {
        BigFloat scaled = Exact.of(x.abs()).times(powerOfTen, powerOfTen).round(x.precision() + 24, Rounding.ODD);
        BigFloat whole = BigFloatMath.round(scaled, (int) scaled.exponent + 1, Rounding.HALF_EVEN);
        return Limbs.toBigInteger(whole.limbs).shiftLeft((int) whole.scale());
    }

    /** The fewest digits that read back as {@code x}, laid out as {@link Double#toString} does. */
    static String shortest(Float16 x) {
        BigDecimal exact = new BigDecimal(x.doubleValue());
        for (int length = 1; ; length++) {
            // At a power of two the gap above is wider, so the farther candidate may be the only one to read back.
            for (RoundingMode mode : NEAREST_FIRST) {
                double candidate = exact.round(new MathContext(length, mode)).doubleValue();
                if (Float16.of(candidate).equals(x)) {
                    return Double.toString(candidate);
                }
            }
        }
    }
}
