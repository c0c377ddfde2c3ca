package dev.extrafun.store.jdbc.internal;

import java.util.Objects;
import java.util.regex.Pattern;

/**
 * What the names of the store's tables begin with. It becomes part of SQL statements, so it is held to the form of an
 * identifier that needs no quotes.
 *
 * @param text such as {@code extrafun_}, or {@code billing.extrafun_} for tables in the schema {@code billing}
 */
public record TablePrefix(String text) {

    /** The prefix that the schema files use. */
    public static final String DEFAULT = "extrafun_";

    /** Describes a valid prefix, for messages. */
    public static final String EXPECTED =
            "up to 52 ASCII letters, digits and underscores that do not begin with a digit,"
                    + " after an optional schema name and a dot, as in billing.extrafun_";

    // PostgreSQL cuts names after 63 characters, and our longest is the prefix followed by "once_expiry".
    private static final Pattern VALID = Pattern.compile("(?=.)([A-Za-z_]\\w{0,62}\\.)?([A-Za-z_]\\w{0,51})?");

    /** Checks the form. */
    public TablePrefix {
        if (!isValid(Objects.requireNonNull(text, "tablePrefix"))) {
            throw new IllegalArgumentException("The table prefix cannot be '" + text + "'. Use " + EXPECTED + ".");
        }
    }

    /** Whether {@code text} has the {@linkplain #EXPECTED expected} form. */
    public static boolean isValid(String text) {
        return VALID.matcher(text).matches();
    }

    /** Returns the prefix for the name of an index, which takes its schema from its table. */
    public String withoutSchema() {
        return text.substring(text.indexOf('.') + 1);
    }
}
