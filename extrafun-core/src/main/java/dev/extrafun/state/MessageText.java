package dev.extrafun.state;

import java.util.regex.Pattern;

/** Makes text from the application safe to show in exceptions and logs. */
final class MessageText {

    private static final int MAX_SHOWN = 80;
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{C}\\p{Zl}\\p{Zp}]");

    private MessageText() {}

    /** Quotes a name for a message, on one line and of a bounded length. */
    static String quote(String name) {
        String shown = name.length() > MAX_SHOWN ? name.substring(0, MAX_SHOWN) + "..." : name;
        return "'" + UNPRINTABLE.matcher(shown).replaceAll("?") + "'";
    }
}
