package dev.extrafun.number;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import org.apache.commons.numbers.fraction.BigFraction;

/** Reads one number from one text. Whatever is wrong with the text is a {@link NumberFormatException}. */
final class NumberParser {

    /** Stands for the base when the text may name it with a prefix. */
    static final int ANY_BASE = 0;

    /** Room for a sign, a point, an exponent and spaces beside the digits. */
    private static final int MAX_LENGTH = Numbers.MAX_DIGITS + 100;

    /** Out of every type's range, whatever the digits, and far from overflowing a {@code long}. */
    private static final long HUGE_EXPONENT = 10_000_000_000_000L;

    private static final int QUOTED_LENGTH = 40;

    private final String text;
    private final NumberType target;
    private final int start;
    private final int end;
    private int position;
    private boolean negative;

    NumberParser(CharSequence input, NumberType target) {
        if (Objects.requireNonNull(input, "text").length() > MAX_LENGTH) {
            throw new NumberFormatException("Cannot read " + input.length() + " characters as " + target
                    + ": the limit is " + Numbers.MAX_DIGITS + " digits; shorten the text");
        }
        this.text = input.toString();
        this.target = target;
        int last = text.length();
        while (last > 0 && isSpace(text.charAt(last - 1))) {
            last--;
        }
        while (position < last && isSpace(text.charAt(position))) {
            position++;
        }
        this.start = position;
        this.end = last;
    }

    Number parse(int base) {
        return switch (target) {
            case BIG_FLOAT -> toBigFloat(BigFloat.defaultPrecision(), Rounding.of(BigFloat.defaultRounding()));
            case FLOAT16 -> NumberConverter.convert(toBigFloat(Long.SIZE, Rounding.ODD), target);
            case FLOAT32 -> Float.valueOf(toJavaSyntax());
            case FLOAT64 -> Double.valueOf(toJavaSyntax());
            case BIG_DECIMAL -> toBigDecimal();
            case BIG_FRACTION -> toBigFraction();
            default -> toInteger(base);
        };
    }

    BigFloat toBigFloat(int bits, Rounding rounding) {
        negative = readSign();
        OptionalDouble special = readSpecial();
        if (special.isPresent()) {
            return new BigFloat(special.getAsDouble(), bits);
        }
        Exact value = signed(readDecimal());
        return negative && value.numerator().signum() == 0 ? new BigFloat(-0.0, bits) : value.round(bits, rounding);
    }

    /** Reads the hexadecimal digits of a bit pattern. */
    Number toBitPattern() {
        int length = target.fixedWidth() / 4;
        int base = readBase(16);
        int from = position;
        BigInteger bits = readNatural(base);
        expectEnd(base);
        if (end - from != length) {
            throw error(from, "there are " + (end - from) + " digits; its bits take " + length);
        }
        return target.fromBits(bits);
    }

    private String toJavaSyntax() {
        negative = readSign();
        OptionalDouble special = readSpecial();
        if (special.isPresent()) {
            return Double.toString(special.getAsDouble());
        }
        Decimal decimal = readDecimal();
        long bound = 10L * Numbers.MAX_DIGITS;
        return (negative ? "-" : "") + decimal.digits + 'e' + Math.max(-bound, Math.min(bound, decimal.exponent));
    }

    private BigDecimal toBigDecimal() {
        negative = readSign();
        Decimal decimal = readDecimal();
        if (Math.abs(decimal.exponent) > Integer.MAX_VALUE) {
            throw error(start, "the exponent does not fit an int; use BigFloat");
        }
        return new BigDecimal(signed(decimal).numerator(), (int) -decimal.exponent);
    }

    private BigFraction toBigFraction() {
        negative = readSign();
        Exact value;
        if (text.indexOf('/') < 0) {
            value = signed(readDecimal());
        } else {
            BigInteger numerator = readNatural(10);
            skipSpaces();
            if (!accept('/')) {
                throw unexpected(10);
            }
            accept('/');
            skipSpaces();
            int denominatorStart = position;
            negative ^= readSign();
            BigInteger denominator = readNatural(10);
            expectEnd(10);
            if (denominator.signum() == 0) {
                throw error(denominatorStart, "the denominator is zero");
            }
            value = new Exact(negative ? numerator.negate() : numerator, denominator, 0, 0);
        }
        try {
            return value.toBigFraction();
        } catch (ArithmeticException tooLong) {
            throw error(start, String.valueOf(tooLong.getMessage()));
        }
    }

    private Number toInteger(int requestedBase) {
        negative = readSign();
        int base = readBase(requestedBase);
        BigInteger magnitude = readNatural(base);
        expectEnd(base);
        BigInteger value = negative ? magnitude.negate() : magnitude;
        if (!target.holds(value)) {
            throw outOfRange();
        }
        return target.fromBits(value);
    }

    private boolean readSign() {
        return !accept('+') && (accept('-') || accept('−'));
    }

    /** Skips a prefix that agrees with the base. In base 16, {@code 0b1} is a plain number. */
    private int readBase(int requested) {
        if (position + 1 < end && text.charAt(position) == '0') {
            int named = switch (text.charAt(position + 1)) {
                case 'x', 'X' -> 16;
                case 'o', 'O' -> 8;
                case 'b', 'B' -> 2;
                default -> -1;
            };
            if (named > 0 && (requested == ANY_BASE || requested == named)) {
                position += 2;
                return named;
            }
        }
        return requested == ANY_BASE ? 10 : requested;
    }

    private OptionalDouble readSpecial() {
        String word = end - position <= 8 ? text.substring(position, end).toLowerCase(Locale.ROOT) : "";
        return switch (word) {
            case "nan" -> OptionalDouble.of(Double.NaN);
            case "inf", "infinity", "∞" ->
                OptionalDouble.of(negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
            default -> OptionalDouble.empty();
        };
    }

    private BigInteger readNatural(int base) {
        String digits = readDigits(base);
        if (digits.isEmpty()) {
            throw unexpected(base);
        }
        int first = 0;
        while (first < digits.length() && digits.charAt(first) == '0') {
            first++;
        }
        if (target.width != 0 && digits.length() - first > target.width) {
            throw target.isInteger() ? outOfRange() : error(start, "there are too many digits");
        }
        return valueOf(digits, first, base);
    }

    /** Reads to the end of the text. */
    private Decimal readDecimal() {
        String whole = readDigits(10);
        String fraction = accept('.') ? readDigits(10) : "";
        if (whole.isEmpty() && fraction.isEmpty()) {
            throw unexpected(10);
        }
        checkLength(whole.length() + fraction.length());
        long exponent = 0;
        if (accept('e') || accept('E')) {
            boolean negativeExponent = readSign();
            String digits = readDigits(10);
            if (digits.isEmpty()) {
                throw unexpected(10);
            }
            for (int i = 0; i < digits.length(); i++) {
                exponent = Math.min(HUGE_EXPONENT, exponent * 10 + digits.charAt(i) - '0');
            }
            exponent = negativeExponent ? -exponent : exponent;
        }
        expectEnd(10);
        return new Decimal(whole + fraction, exponent - fraction.length());
    }

    private String readDigits(int base) {
        int from = position;
        while (position < end && Digits.valueOf(text.charAt(position), base) < base) {
            position++;
        }
        checkLength(position - from);
        return text.substring(from, position);
    }

    private Exact signed(Decimal decimal) {
        BigInteger digits = valueOf(decimal.digits, 0, 10);
        return Exact.ofDecimal(negative ? digits.negate() : digits, decimal.exponent);
    }

    private static BigInteger valueOf(String digits, int from, int base) {
        return BigIntegers.fromDigits(i -> Digits.valueOf(digits.charAt(i), base), from, digits.length(), base);
    }

    private boolean accept(char expected) {
        boolean found = position < end && text.charAt(position) == expected;
        position += found ? 1 : 0;
        return found;
    }

    private void skipSpaces() {
        while (position < end && isSpace(text.charAt(position))) {
            position++;
        }
    }

    /** Pasted text also brings no-break spaces and byte-order marks. */
    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xfeff;
    }

    private void checkLength(int digits) {
        if (digits > Numbers.MAX_DIGITS) {
            throw error(start, "the limit is " + Numbers.MAX_DIGITS + " digits; shorten the text");
        }
    }

    private void expectEnd(int base) {
        if (position < end) {
            throw unexpected(base);
        }
    }

    private NumberFormatException outOfRange() {
        return error(start, "it is outside " + target.describeRange());
    }

    private NumberFormatException unexpected(int base) {
        if (position == end) {
            return error(position, start == end ? "the text is blank" : "a digit is missing");
        }
        char c = text.charAt(position);
        String cause;
        if (c == ',') {
            cause = "a comma could mark decimals or thousands; write a point for decimals, and no separators";
        } else if (isSpace(c) || c == '_' || c == '\'') {
            cause = "a space or separator is inside the number; remove it";
        } else if (target.isInteger() && (c == '.' || (base == 10 && position > start && (c == 'e' || c == 'E')))) {
            cause = "an integer has no point or exponent; write its digits, or use another type";
        } else {
            cause = "'" + escape(String.valueOf(c)) + "' is not a digit in base " + base;
        }
        return error(position, cause);
    }

    private NumberFormatException error(int index, String cause) {
        String quoted = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
        return new NumberFormatException(
                "Cannot read \"" + escape(quoted) + "\" as " + target + " at index " + index + ": " + cause);
    }

    /** Shows look-alike characters for what they are, and keeps line breaks out of logs. */
    private static String escape(String raw) {
        StringBuilder escaped = new StringBuilder();
        raw.chars().forEach(c -> escaped.append(c >= ' ' && c <= '~' ? Character.toString(c) : "\\u%04x".formatted(c)));
        return escaped.toString();
    }

    /** The number {@code digits * 10^exponent}. */
    private record Decimal(String digits, long exponent) {}
}
