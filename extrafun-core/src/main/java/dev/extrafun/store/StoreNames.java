package dev.extrafun.store;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Turns any text into a name that every back end can hold. The mapping is part of the stored format. */
public final class StoreNames {

    private static final Pattern PLAIN = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");
    private static final Pattern WINDOWS_DEVICE = Pattern.compile("con|prn|aux|nul|(com|lpt)[0-9]");
    private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_-]|^-");
    private static final int READABLE_CHARS = 31;
    private static final int DIGEST_BYTES = 16;

    private StoreNames() {}

    /**
     * Returns a name of at most 64 characters from {@code A-Z a-z 0-9 _ - ~}. A short lower-case name stays as it is;
     * any other becomes its readable beginning, a tilde and a digest. Different texts give different names, also where
     * case is ignored.
     */
    public static String portable(String text) {
        if (PLAIN.matcher(text).matches() && !WINDOWS_DEVICE.matcher(text).matches()) {
            return text;
        }
        // Code units, because a charset would turn every lone surrogate into the same replacement.
        ByteBuffer units = ByteBuffer.allocate(2 * text.length());
        units.asCharBuffer().put(text);
        String beginning = text.substring(0, Math.min(text.length(), READABLE_CHARS));
        return UNSAFE.matcher(beginning).replaceAll("_") + "~"
                + HexFormat.of().formatHex(Sha256.of(units.array()), 0, DIGEST_BYTES);
    }
}
