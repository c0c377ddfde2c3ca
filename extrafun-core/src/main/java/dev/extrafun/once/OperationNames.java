package dev.extrafun.once;

/** Puts the names of operations into messages. */
final class OperationNames {

    private static final int LONGEST_SHOWN = 300;

    private OperationNames() {}

    /** The name in quotes, shortened and without the control characters that could forge a log line. */
    static String quote(String name) {
        String shown = name.length() > LONGEST_SHOWN ? name.substring(0, LONGEST_SHOWN) + "..." : name;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
    }
}
