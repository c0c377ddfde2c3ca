package dev.extrafun.text;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;

/** Converts names between case conventions, with the same result in every locale. */
public final class Cases {

    private static final int CAPITAL_SIGMA = 'Σ';
    private static final char FINAL_SIGMA = 'ς';
    private static final int ASCII_CASE_BIT = 0x20;

    /** Their plurals end in what would otherwise be read as the word "As" or "Is". */
    private static final List<String> ACRONYMS_IN_A_OR_I = List.of("API", "CLI", "GUI", "KPI", "POI", "SLA", "URI");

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
     *
     * <p>An acronym keeps a plural {@code s} or a version: {@code userIDs} gives {@code user_ids}, and {@code toIPv6} gives
     * {@code to_ipv6}. In the middle of a name, {@code As} and {@code Is} are words ({@code get_url_as_string}), except
     * in a few common plurals such as {@code APIs}.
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
                        || (isCapital(previous)
                                && i + 1 < length
                                && isSmall(text.charAt(i + 1))
                                && !isSuffixOfAcronym(text, i + 1))) {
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
        if (previous != Kind.CAPITAL) {
            return previous != Kind.SEPARATOR;
        }
        int letter = skipMarks(text, next);
        return kindAt(text, letter) == Kind.SMALL && !isSuffixOfAcronym(text, letter);
    }

    /** Whether the small letter at {@code index}, which follows two capitals or more, marks a plural or a version. */
    private static boolean isSuffixOfAcronym(String text, int index) {
        char letter = text.charAt(index);
        if (letter == 'v') {
            return index + 1 < text.length() && Character.isDigit(text.charAt(index + 1));
        }
        if (letter != 's') {
            return false;
        }
        Kind following = kindAt(text, index + 1);
        if (following == Kind.CAPITAL && (text.startsWith("As", index - 1) || text.startsWith("Is", index - 1))) {
            return endsWithKnownAcronym(text, index);
        }
        if (following == Kind.SMALL || following == Kind.MARK) {
            return false;
        }
        // After a whole acronym, As, Is and Ms are words: saveXMLAs, cacheTTLMs.
        boolean mayBeAWord = "AIM".indexOf(text.charAt(index - 1)) >= 0
                && index >= 4
                && kindAt(text, index - 3) == Kind.CAPITAL
                && kindAt(text, index - 4) == Kind.CAPITAL;
        return !mayBeAWord || endsWithKnownAcronym(text, index);
    }

    private static boolean endsWithKnownAcronym(String text, int end) {
        return ACRONYMS_IN_A_OR_I.stream().anyMatch(acronym -> text.startsWith(acronym, end - acronym.length()));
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
