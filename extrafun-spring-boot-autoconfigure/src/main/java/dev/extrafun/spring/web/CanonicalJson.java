package dev.extrafun.spring.web;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reduces JSON to bytes that depend neither on white space nor on the order of members. Strings and numbers count as they
 * are spelt, so no two amounts are ever rounded into one. It uses no JSON library, because fingerprints are stored and
 * must not change with a library's version or settings.
 */
final class CanonicalJson {

    /** As deep as Jackson 3 reads by default. */
    private static final int MAX_DEPTH = 500;

    private static final int END = -1;

    private final byte[] json;
    private int position;

    private CanonicalJson(byte[] json) {
        this.json = json;
    }

    /** Returns null for what is not JSON in UTF-8, or is nested too deeply. */
    static byte @Nullable [] of(byte[] json) {
        CanonicalJson reader = new CanonicalJson(json);
        byte[] value = reader.value(0);
        return reader.peek() == END ? value : null;
    }

    // Each of the following reads one construct, and returns null if it is malformed.

    private byte @Nullable [] value(int depth) {
        if (depth > MAX_DEPTH) {
            return null;
        } else if (accept('{')) {
            return object(depth);
        } else if (accept('[')) {
            return array(depth);
        }
        return peek() == '"' ? string() : literal();
    }

    private byte @Nullable [] object(int depth) {
        List<Map.Entry<byte[], byte[]>> members = new ArrayList<>();
        while (!accept('}')) {
            byte[] name = (members.isEmpty() || accept(',')) && peek() == '"' ? string() : null;
            byte[] value = name != null && accept(':') ? value(depth + 1) : null;
            if (name == null || value == null) {
                return null;
            }
            members.add(Map.entry(name, value));
        }
        // The sort is stable: of two members with one name the later usually wins, so their order counts.
        members.sort(Map.Entry.comparingByKey(Arrays::compareUnsigned));
        Digest digest = new Digest();
        members.forEach(member -> digest.add(member.getKey()).add(member.getValue()));
        return marked('{', digest);
    }

    private byte @Nullable [] array(int depth) {
        Digest digest = new Digest();
        for (boolean first = true; !accept(']'); first = false) {
            byte[] element = first || accept(',') ? value(depth + 1) : null;
            if (element == null) {
                return null;
            }
            digest.add(element);
        }
        return marked('[', digest);
    }

    private byte @Nullable [] string() {
        int start = position++;
        while (position < json.length) {
            byte next = json[position++];
            if (next == '"') {
                return Arrays.copyOfRange(json, start, position);
            } else if (next == '\\' && position < json.length) {
                position++;
            }
        }
        return null;
    }

    /** A number, {@code true}, {@code false} or {@code null}. Whether it is a valid one is the application's business. */
    private byte @Nullable [] literal() {
        int start = position;
        while (position < json.length && isInLiteral(json[position])) {
            position++;
        }
        return position == start ? null : Arrays.copyOfRange(json, start, position);
    }

    private static boolean isInLiteral(byte next) {
        return next > 0 && (Character.isLetterOrDigit(next) || next == '-' || next == '+' || next == '.');
    }

    /** A container stands for its digest, so that deep nesting copies nothing twice. No scalar starts with a bracket. */
    private static byte[] marked(char bracket, Digest digest) {
        byte[] hash = digest.finish();
        byte[] marked = new byte[1 + hash.length];
        marked[0] = (byte) bracket;
        System.arraycopy(hash, 0, marked, 1, hash.length);
        return marked;
    }

    private boolean accept(char expected) {
        boolean found = peek() == expected;
        if (found) {
            position++;
        }
        return found;
    }

    /** Skips white space, and returns the byte after it. */
    private int peek() {
        while (position < json.length && " \t\r\n".indexOf(json[position]) >= 0) {
            position++;
        }
        return position < json.length ? Byte.toUnsignedInt(json[position]) : END;
    }
}
