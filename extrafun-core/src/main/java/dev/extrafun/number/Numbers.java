package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.numbers.complex.Complex;

/**
 * Parses, converts, compares and classifies numbers of any type, without a detour through {@code double}.
 *
 * <p>The types are the JDK's boxes (or their primitive classes), {@link BigInteger}, {@link BigDecimal}, Commons
 * Numbers' {@code BigFraction}, and those of this package. The JDK's atomic numbers and {@code Fraction} are accepted
 * as values too. Any other type is an {@link IllegalArgumentException}.
 */
public final class Numbers {

    /** The most digits that a text may have, that padding may ask for, and that an exponent may be expanded to. */
    public static final int MAX_DIGITS = 1_000_000;

    private Numbers() {}

    /**
     * Reads a number as people type it: with spaces around it, a sign, and letters of either case.
     *
     * <p>An integer may start with {@code 0x}, {@code 0o} or {@code 0b}; a leading zero alone means nothing. Other types
     * take a decimal point and an exponent, floats also {@code Inf}, {@code Infinity} and {@code NaN}, and fractions
     * also {@code 3/4}. A float is the nearest one, so it may be infinite or zero; a {@link BigFloat} is rounded to its
     * defaults. Commas, separators and suffixes are refused, and the locale never counts.
     *
     * @throws NumberFormatException with the cause and its index, if the text is malformed, out of the type's range, or
     *     has more than {@link #MAX_DIGITS} digits
     */
    public static <T extends Number> T parse(Class<T> type, CharSequence text) {
        return NumberType.cast(type, new NumberParser(text, NumberType.of(type)).parse(NumberParser.ANY_BASE));
    }

    /**
     * Reads an integer in a base from 2 to 62. Above base 36 case counts: {@code A} is 10 and {@code a} is 36.
     *
     * @throws NumberFormatException as {@link #parse(Class, CharSequence)} does
     * @throws IllegalArgumentException for another base, or for any but 10 with a type that is not an integer
     */
    public static <T extends Number> T parse(Class<T> type, CharSequence text, int base) {
        NumberType target = NumberType.of(type);
        Digits.checkTextBase(base);
        if (base != 10 && !target.isInteger()) {
            throw new IllegalArgumentException(target + " is read in base 10 only; use an integer type for " + base);
        }
        return NumberType.cast(type, new NumberParser(text, target).parse(base));
    }

    /** As {@link #parse(Class, CharSequence)}, but empty for bad text. An unsupported type still throws. */
    public static <T extends Number> Optional<T> tryParse(Class<T> type, CharSequence text) {
        try {
            return Optional.of(parse(type, text));
        } catch (NumberFormatException badText) {
            return Optional.empty();
        }
    }

    /** As {@link #parse(Class, CharSequence, int)}, but empty for bad text. A bad type or base still throws. */
    public static <T extends Number> Optional<T> tryParse(Class<T> type, CharSequence text, int base) {
        try {
            return Optional.of(parse(type, text, base));
        } catch (NumberFormatException badText) {
            return Optional.empty();
        }
    }

    /**
     * Converts a number. To a float it is rounded once: to the nearest, or to the defaults of {@link BigFloat}. To any
     * other type it is exact, so the {@code double} 0.1 becomes a {@link BigDecimal} of 55 digits.
     *
     * @throws ArithmeticException if the type cannot hold the value, or it needs more than {@link #MAX_DIGITS} digits
     */
    public static <T extends Number> T convert(Number value, Class<T> type) {
        return NumberType.cast(type, NumberConverter.convert(value, NumberType.of(type)));
    }

    /** As {@link #promote(Collection)}. */
    public static List<Number> promote(Number... values) {
        return promote(Arrays.asList(values));
    }

    /**
     * Converts numbers to one type. The wider wins, and at one width the unsigned. Then come {@code BigInteger},
     * {@code BigDecimal}, {@code BigFraction} and the floats; one of those three with a float gives {@link BigFloat}.
     *
     * @throws ArithmeticException if that type is unsigned and a value is negative
     */
    public static List<Number> promote(Collection<? extends Number> values) {
        List<Number> known = values.stream().map(NumberType::normalize).toList();
        NumberType common = known.stream().map(NumberType::of).reduce(NumberType.INT8, NumberType::promote);
        return known.stream()
                .map(value -> NumberConverter.convert(value, common))
                .toList();
    }

    /** Converts a mixture of numbers and {@link Complex} values, which are not {@link Number}s, to the latter. */
    public static List<Complex> promoteToComplex(Collection<?> values) {
        return values.stream()
                .map(value ->
                        value instanceof Complex z ? z : Complex.ofCartesian(convert(real(value), Double.class), 0))
                .toList();
    }

    /**
     * Compares exact values, and gives -1, 0 or 1. All zeros are equal. NaN equals NaN and is above everything else, so
     * that this can sort.
     */
    public static int compare(Number first, Number second) {
        Number a = NumberType.normalize(first);
        Number b = NumberType.normalize(second);
        NumberType typeOfA = NumberType.of(a);
        NumberType typeOfB = NumberType.of(b);
        if (typeOfA.fitsLong() && typeOfB.fitsLong()) {
            return Long.compare(a.longValue(), b.longValue());
        }
        if (typeOfA.isFixedFloat() && typeOfB.isFixedFloat()) {
            return Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0);
        }
        boolean finiteA = NumberType.isFinite(a);
        boolean finiteB = NumberType.isFinite(b);
        if (finiteA && finiteB) {
            return Exact.of(a).compare(Exact.of(b));
        }
        return Double.compare(finiteA ? 0 : a.doubleValue(), finiteB ? 0 : b.doubleValue());
    }

    /** The same value, unbounded. */
    public static BigInteger big(long value) {
        return BigInteger.valueOf(value);
    }

    /** The same value at the default precision, or at 53 bits if that is lower. */
    public static BigFloat big(double value) {
        return BigFloat.of(value, Math.max(53, BigFloat.defaultPrecision()), RoundingMode.UNNECESSARY);
    }

    /** The same value as a {@link BigInteger} or {@link BigFloat}; a type without a fixed size is kept. */
    public static Number big(Number value) {
        Number known = NumberType.normalize(value);
        NumberType type = NumberType.of(known);
        if (type.isFixedFloat()) {
            return big(known.doubleValue());
        }
        return type.isInteger() ? NumberType.integerValue(known) : known;
    }

    /** The 1 of a type. For the type of a value, pass its {@code getClass()}. */
    public static <T extends Number> T one(Class<T> type) {
        return convert(1, type);
    }

    /** The 0 of a type. For the type of a value, pass its {@code getClass()}. */
    public static <T extends Number> T zero(Class<T> type) {
        return convert(0, type);
    }

    /** Whether the value is a whole number, whatever its type. Infinity is not. */
    public static boolean isInteger(Number value) {
        Number known = NumberType.normalize(value);
        return NumberType.of(known).isInteger()
                || (NumberType.isFinite(known) && Exact.of(known).isInteger());
    }

    /** Whether the value is a whole number that 2 divides. A number with a fraction is neither even nor odd. */
    public static boolean isEven(Number value) {
        Number known = NumberType.normalize(value);
        if (NumberType.of(known).isInteger()) {
            return (known.intValue() & 1) == 0;
        }
        return NumberType.isFinite(known) && Exact.of(known).times(-1, 0).isInteger();
    }

    /** Whether the value is a whole number that 2 does not divide. */
    public static boolean isOdd(Number value) {
        Number known = NumberType.normalize(value);
        return isInteger(known) && !isEven(known);
    }

    /** Whether the value is zero of either sign. */
    public static boolean isZero(Number value) {
        return compare(value, 0) == 0;
    }

    /** Whether both parts are zero. */
    public static boolean isZero(Complex value) {
        return value.getReal() == 0 && value.getImaginary() == 0;
    }

    /** Whether every element, a {@link Number} or a {@link Complex}, is zero. */
    public static boolean isZero(Collection<?> values) {
        return values.stream().allMatch(value -> value instanceof Complex z ? isZero(z) : isZero(real(value)));
    }

    /** True for every {@link Number}, the infinities and NaN included. */
    public static boolean isReal(Number value) {
        Objects.requireNonNull(value, "number");
        return true;
    }

    /** Whether the imaginary part is zero. */
    public static boolean isReal(Complex value) {
        return value.getImaginary() == 0;
    }

    /** Whether every element, a {@link Number} or a {@link Complex}, is real. */
    public static boolean isReal(Collection<?> values) {
        return values.stream().allMatch(value -> value instanceof Complex z ? isReal(z) : isReal(real(value)));
    }

    /**
     * The lowest and highest value of a type. For floats they are the infinities; see {@link Floats#floatMinMax}.
     *
     * @throws IllegalArgumentException for {@code BigInteger}, {@code BigDecimal} and {@code BigFraction}
     */
    public static <T extends Number> MinMax<T> typeMinMax(Class<T> type) {
        NumberType known = NumberType.of(type);
        if (!known.isFloat() && known.width == 0) {
            throw new IllegalArgumentException(known + " has no lowest or highest value; use a type of fixed size");
        }
        MinMax<?> ends =
                known.isFloat() ? new MinMax<>(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY) : known.bounds();
        return new MinMax<>(convert(ends.min(), type), convert(ends.max(), type));
    }

    /**
     * An integer power that never wraps. Zero to the power of zero is 1.
     *
     * @throws ArithmeticException if the result does not fit a {@code long}, or is not a whole number
     */
    public static long pow(long base, long exponent) {
        if (exponent < 0 && Math.abs(base) != 1) {
            throw new ArithmeticException(base + "^" + exponent + " is not a whole number; use Math.pow");
        }
        long result = 1;
        long square = base;
        try {
            for (long rest = exponent; rest != 0; rest >>>= 1) {
                result = (rest & 1) == 0 ? result : Math.multiplyExact(result, square);
                square = rest == 1 ? square : Math.multiplyExact(square, square);
            }
        } catch (ArithmeticException overflow) {
            throw new ArithmeticException(base + "^" + exponent + " does not fit a long; use BigInteger.pow");
        }
        return result;
    }

    private static Number real(Object value) {
        if (value instanceof Number number) {
            return number;
        }
        throw new IllegalArgumentException(
                value.getClass().getName() + " is not a number; pass only Number and Complex elements");
    }
}
