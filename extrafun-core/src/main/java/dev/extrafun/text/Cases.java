package dev.extrafun.text;

import static java.util.Objects.requireNonNull;

import java.util.Locale;

/** Converts names between case conventions, with the same result in every locale. */
public final class Cases {

    private static final int CAPITAL_SIGMA = 'Σ';
    private static final char FINAL_SIGMA = 'ς';
    private static final int ASCII_CASE_BIT = 0x20;

    private enum Kind {
        CAPITAL,
        SMALL,
        /** A digit, or a letter of a script without case. */
        CASELESS,
        /** An accent, which belongs to the character before it. */
        MARK,
        SEPARATOR
    }

    private Cases() {}

    /**
     * Turns {@code fooBarBaz} into {@code foo_bar_baz}.
     *
     * <p>A capital starts a word after a small letter, a digit or a letter without case ({@code sha256Hash} gives {@code
     * sha256_hash}), and as the last of several capitals before a small letter ({@code parseXMLFile} gives {@code
     * parse_xml_file}). Underscores, spaces and punctuation stay, and get no underscore beside them.
     */
    public static String decamelcase(CharSequence text) {
        return convert(requireNonNull(text, "text").toString(), false);
    }

    /** Turns {@code fooBarBaz} into {@code FOO_BAR_BAZ}, with words as {@link #decamelcase} finds them. */
    public static String decamelcaseUpper(CharSequence text) {
        return convert(requireNonNull(text, "text").toString(), true);
    }

    /** Nearly all names are ASCII, which needs neither Unicode's tables nor a growing buffer. */
    private static String convert(String text, boolean upper) {
        int length = text.length();
        if (length > Integer.MAX_VALUE / 4) {
            return convertUnicode(text, upper);
        }
        char[] result = new char[2 * length];
        int size = 0;
        char previous = '_';
        for (int i = 0; i < length; i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                return convertUnicode(text, upper);
            }
            if (isCapital(c)) {
                if (isSmall(previous)
                        || (previous >= '0' && previous <= '9')
                        || (isCapital(previous) && i + 1 < length && isSmall(text.charAt(i + 1)))) {
                    result[size++] = '_';
                }
                result[size++] = upper ? c : (char) (c ^ ASCII_CASE_BIT);
            } else {
                result[size++] = upper && isSmall(c) ? (char) (c ^ ASCII_CASE_BIT) : c;
            }
            previous = c;
        }
        return new String(result, 0, size);
    }

    private static boolean isCapital(char c) {
        return c >= 'A' && c <= 'Z';
    }

    private static boolean isSmall(char c) {
        return c >= 'a' && c <= 'z';
    }

    /** Maps one character at a time: on a whole string, the JDK takes quadratic time over ß, İ and Σ. */
    static String convertUnicode(String text, boolean upper) {
        StringBuilder result = new StringBuilder(text.length());
        Kind previous = Kind.SEPARATOR;
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            Kind kind = kindOf(c);
            if (kind == Kind.CAPITAL && startsWord(previous, text, i)) {
                result.append('_');
            }
            if (upper) {
                result.append(Character.toString(c).toUpperCase(Locale.ROOT));
            } else if (c == CAPITAL_SIGMA && previous == Kind.CAPITAL && endsCapitals(text, i)) {
                result.append(FINAL_SIGMA);
            } else {
                result.append(Character.toString(c).toLowerCase(Locale.ROOT));
            }
            previous = kind == Kind.MARK ? previous : kind;
        }
        return result.toString();
    }

    private static boolean startsWord(Kind previous, String text, int next) {
        return previous == Kind.CAPITAL
                ? kindAt(text, skipMarks(text, next)) == Kind.SMALL
                : previous != Kind.SEPARATOR;
    }

    /** Whether a word of capitals ends before {@code next}. */
    private static boolean endsCapitals(String text, int next) {
        int index = skipMarks(text, next);
        Kind kind = kindAt(text, index);
        return kind == Kind.CAPITAL
                ? startsWord(Kind.CAPITAL, text, text.offsetByCodePoints(index, 1))
                : kind != Kind.SMALL;
    }

    private static int skipMarks(String text, int from) {
        int index = from;
        while (kindAt(text, index) == Kind.MARK) {
            index = text.offsetByCodePoints(index, 1);
        }
        return index;
    }

    private static Kind kindAt(String text, int index) {
        return index < text.length() ? kindOf(text.codePointAt(index)) : Kind.SEPARATOR;
    }

    private static Kind kindOf(int c) {
        return switch (Character.getType(c)) {
            case Character.NON_SPACING_MARK, Character.COMBINING_SPACING_MARK, Character.ENCLOSING_MARK -> Kind.MARK;
            case Character.LOWERCASE_LETTER -> Kind.SMALL;
            default -> {
                if (Character.toLowerCase(c) != c) {
                    yield Kind.CAPITAL;
                }
                yield Character.isLetterOrDigit(c) ? Kind.CASELESS : Kind.SEPARATOR;
            }
        };
    }
}
