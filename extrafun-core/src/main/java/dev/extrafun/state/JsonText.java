package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Undoes what editors and version control do to a JSON file without changing its meaning. */
final class JsonText {

    private static final Pattern ESCAPE_OR_SURROGATES =
            Pattern.compile("\\\\u(\\p{XDigit}{4})|\\\\.|[\\x{10000}-\\x{10FFFF}]");
    private static final String WITH_SHORT_ESCAPE = "\"\\\b\f\n\r\t";
    private static final String SHORT_ESCAPES = "\"\\bfnrt";

    private JsonText() {}

    /** Returns the text in UTF-8, without a byte-order mark or white space outside strings. */
    static byte[] compact(byte[] saved) {
        byte[] text = toUtf8(saved);
        byte[] compact = new byte[text.length];
        int length = 0;
        boolean inString = false;
        boolean escaped = false;
        for (int i = startsWith(text, 0xEF, 0xBB, 0xBF) ? 3 : 0; i < text.length; i++) {
            byte b = text[i];
            if (escaped) {
                escaped = false;
            } else if (b == '"') {
                inString = !inString;
            } else if (inString) {
                escaped = b == '\\';
            } else if (b == ' ' || b == '\t' || b == '\r' || b == '\n') {
                continue;
            }
            compact[length++] = b;
        }
        return length == compact.length ? compact : Arrays.copyOf(compact, length);
    }

    /** Spells each character of a compact text as our codec does. Formatters differ in which ones they escape. */
    static byte[] respell(byte[] compact) {
        return ESCAPE_OR_SURROGATES
                .matcher(new String(compact, UTF_8))
                .replaceAll(match -> Matcher.quoteReplacement(respell(match)))
                .getBytes(UTF_8);
    }

    private static String respell(MatchResult match) {
        String found = match.group();
        if (match.group(1) != null) {
            return spell((char) HexFormat.fromHexDigits(match.group(1)));
        }
        if (found.charAt(0) != '\\') {
            return spell(found.charAt(0)) + spell(found.charAt(1));
        }
        return found.equals("\\/") ? "/" : found;
    }

    private static String spell(char c) {
        int shortEscape = WITH_SHORT_ESCAPE.indexOf(c);
        if (shortEscape >= 0) {
            return "\\" + SHORT_ESCAPES.charAt(shortEscape);
        }
        return c < ' ' || Character.isSurrogate(c)
                ? "\\u" + HexFormat.of().withUpperCase().toHexDigits(c)
                : String.valueOf(c);
    }

    private static byte[] toUtf8(byte[] text) {
        if (startsWith(text, 0xFF, 0xFE) || startsWith(text, 0xFE, 0xFF)) {
            return new String(text, UTF_16).getBytes(UTF_8);
        }
        if (startsWith(text, '{', 0) || startsWith(text, 0, '{')) {
            return new String(text, text[0] == 0 ? UTF_16BE : UTF_16LE).getBytes(UTF_8);
        }
        return text;
    }

    private static boolean startsWith(byte[] text, int... prefix) {
        for (int i = 0; i < prefix.length; i++) {
            if (i == text.length || text[i] != (byte) prefix[i]) {
                return false;
            }
        }
        return true;
    }
}
