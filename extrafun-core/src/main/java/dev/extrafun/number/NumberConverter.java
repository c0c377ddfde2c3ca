package dev.extrafun.number;

import java.math.BigInteger;

/** The rules of {@link Numbers#convert}. */
final class NumberConverter {

    /** Longer numbers are abridged in messages. */
    private static final int DESCRIBED_BITS = 200;

    private NumberConverter() {}

    static Number convert(Number number, NumberType target) {
        Number value = NumberType.normalize(number);
        if (NumberType.of(value) == target) {
            return value;
        }
        if (!target.isFloat() && !NumberType.isFinite(value)) {
            throw refusal(value, target, "it is not finite; use a floating-point type");
        }
        return switch (target) {
            case FLOAT16 -> Float16.of(BinaryFormat.HALF.round(value, Rounding.HALF_EVEN));
            case FLOAT32 -> Float.valueOf((float) BinaryFormat.SINGLE.round(value, Rounding.HALF_EVEN));
            case FLOAT64 -> Double.valueOf(BinaryFormat.DOUBLE.round(value, Rounding.HALF_EVEN));
            case BIG_FLOAT -> BigFloat.of(value);
            case BIG_DECIMAL -> Exact.of(value).toBigDecimal();
            case BIG_FRACTION -> Exact.of(value).toBigFraction();
            default -> toInteger(value, target);
        };
    }

    private static Number toInteger(Number value, NumberType target) {
        BigInteger integer = NumberType.of(value).isInteger() ? NumberType.integerValue(value) : whole(value, target);
        if (!target.holds(integer)) {
            throw outOfRange(value, target);
        }
        return target.fromBits(integer);
    }

    private static BigInteger whole(Number value, NumberType target) {
        Exact exact = Exact.of(value);
        if (target.width != 0 && exact.log2() > target.width + 2) {
            throw outOfRange(value, target);
        }
        if (!exact.isInteger()) {
            throw refusal(value, target, "it is not a whole number; round it first");
        }
        return exact.toBigInteger();
    }

    private static ArithmeticException outOfRange(Number value, NumberType target) {
        return refusal(value, target, "it is outside " + target.describeRange());
    }

    private static ArithmeticException refusal(Number value, NumberType target, String cause) {
        return new ArithmeticException("Cannot convert " + describe(value) + " to " + target + ": " + cause);
    }

    private static String describe(Number value) {
        if (NumberType.of(value).width != 0 || !NumberType.isFinite(value)) {
            return value.toString();
        }
        Exact exact = Exact.of(value);
        int bits = value instanceof BigFloat big
                ? big.precision()
                : exact.numerator().bitLength() + exact.denominator().bitLength();
        return bits <= DESCRIBED_BITS ? value.toString() : "about " + exact.round(53, Rounding.HALF_EVEN);
    }
}
