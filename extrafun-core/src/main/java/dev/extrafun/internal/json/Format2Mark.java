package dev.extrafun.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * What stands before the JSON of a value in format 2. It is not JSON itself, so a release that knows only format 1 refuses
 * the value whatever type it expects.
 */
public final class Format2Mark {

    private static final byte[] MARK = "format2:".getBytes(UTF_8);

    private Format2Mark() {}

    /** Whether a stored value is in format 2. */
    public static boolean isOn(byte[] stored) {
        return stored.length >= MARK.length && Arrays.equals(stored, 0, MARK.length, MARK, 0, MARK.length);
    }

    /** Returns JSON as a stored value in format 2. */
    public static byte[] addTo(byte[] json) {
        byte[] stored = Arrays.copyOf(MARK, MARK.length + json.length);
        System.arraycopy(json, 0, stored, MARK.length, json.length);
        return stored;
    }

    /** Returns the JSON of a stored value in either format. */
    public static byte[] removeFrom(byte[] stored) {
        return isOn(stored) ? Arrays.copyOfRange(stored, MARK.length, stored.length) : stored;
    }
}
