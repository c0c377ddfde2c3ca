package dev.extrafun.text;

import java.util.Arrays;
import java.util.Locale;

/** Unicode's general categories, which the JDK knows by number alone. */
enum Category {
    UPPERCASE_LETTER(Character.UPPERCASE_LETTER, "Lu"),
    LOWERCASE_LETTER(Character.LOWERCASE_LETTER, "Ll"),
    TITLECASE_LETTER(Character.TITLECASE_LETTER, "Lt"),
    MODIFIER_LETTER(Character.MODIFIER_LETTER, "Lm"),
    OTHER_LETTER(Character.OTHER_LETTER, "Lo"),
    NONSPACING_MARK(Character.NON_SPACING_MARK, "Mn"),
    SPACING_MARK(Character.COMBINING_SPACING_MARK, "Mc"),
    ENCLOSING_MARK(Character.ENCLOSING_MARK, "Me"),
    DECIMAL_NUMBER(Character.DECIMAL_DIGIT_NUMBER, "Nd"),
    LETTER_NUMBER(Character.LETTER_NUMBER, "Nl"),
    OTHER_NUMBER(Character.OTHER_NUMBER, "No"),
    CONNECTOR_PUNCTUATION(Character.CONNECTOR_PUNCTUATION, "Pc"),
    DASH_PUNCTUATION(Character.DASH_PUNCTUATION, "Pd"),
    OPEN_PUNCTUATION(Character.START_PUNCTUATION, "Ps"),
    CLOSE_PUNCTUATION(Character.END_PUNCTUATION, "Pe"),
    INITIAL_PUNCTUATION(Character.INITIAL_QUOTE_PUNCTUATION, "Pi"),
    FINAL_PUNCTUATION(Character.FINAL_QUOTE_PUNCTUATION, "Pf"),
    OTHER_PUNCTUATION(Character.OTHER_PUNCTUATION, "Po"),
    MATH_SYMBOL(Character.MATH_SYMBOL, "Sm"),
    CURRENCY_SYMBOL(Character.CURRENCY_SYMBOL, "Sc"),
    MODIFIER_SYMBOL(Character.MODIFIER_SYMBOL, "Sk"),
    OTHER_SYMBOL(Character.OTHER_SYMBOL, "So"),
    SPACE_SEPARATOR(Character.SPACE_SEPARATOR, "Zs"),
    LINE_SEPARATOR(Character.LINE_SEPARATOR, "Zl"),
    PARAGRAPH_SEPARATOR(Character.PARAGRAPH_SEPARATOR, "Zp"),
    CONTROL(Character.CONTROL, "Cc"),
    FORMAT(Character.FORMAT, "Cf"),
    SURROGATE(Character.SURROGATE, "Cs"),
    PRIVATE_USE(Character.PRIVATE_USE, "Co"),
    UNASSIGNED(Character.UNASSIGNED, "Cn");

    private static final Category[] BY_TYPE = new Category[Byte.MAX_VALUE];

    static {
        Arrays.stream(values()).forEach(category -> BY_TYPE[category.type] = category);
    }

    private final int type;
    private final String code;

    Category(int type, String code) {
        this.type = type;
        this.code = code;
    }

    static Category of(int codePoint) {
        return BY_TYPE[Character.getType(codePoint)];
    }

    boolean isVisible() {
        return !code.startsWith("C") && !code.startsWith("Z");
    }

    String describe() {
        return code + ": " + name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
