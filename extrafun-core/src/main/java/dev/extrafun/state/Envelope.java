package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.extrafun.internal.json.Format2Mark;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The stored form of a snapshot. It is read without a JSON library, so that no codec can change its meaning.
 *
 * @param state as the codec writes and reads it. Its {@link Format2Mark} is stored as the snapshot's format
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
record Envelope(int version, long revision, String writer, Instant storedAt, byte[] state) {

    private static final int NEWEST_FORMAT = 2;
    private static final int MAX_HEAD_LENGTH = 256;
    private static final Pattern ANY_FORMAT = Pattern.compile("\\{\"format\":(\\d{1,9})[,}]");
    private static final Pattern HEAD =
            Pattern.compile("\\{\"format\":[12],\"version\":(\\d{1,10}),\"revision\":(\\d{1,18}),"
                    + "\"writer\":\"([0-9a-z-]{1,40})\",\"storedAt\":\"([^\"]+)\",\"state\":");
    private static final int TAIL_LENGTH = tail("0".repeat(64)).length;

    /** The content is no snapshot of this format. The message completes "The snapshot ...". */
    static final class UnreadableException extends Exception {
        /** True if a later release wrote it, so that it must not be taken for damage. */
        final boolean newerFormat;

        private UnreadableException(String message, boolean newerFormat) {
            super(message);
            this.newerFormat = newerFormat;
        }
    }

    /** The state must be {@linkplain JsonText#compact compact}. */
    byte[] toBytes() {
        byte[] json = Format2Mark.removeFrom(state);
        byte[] head = ("{\"format\":" + (Format2Mark.isOn(state) ? 2 : 1) + ",\"version\":" + version + ",\"revision\":"
                        + revision + ",\"writer\":\"" + writer + "\",\"storedAt\":\"" + storedAt + "\",\"state\":")
                .getBytes(ISO_8859_1);
        ByteBuffer bytes = ByteBuffer.allocate(head.length + json.length + TAIL_LENGTH + 1);
        bytes.put(head).put(json);
        return bytes.put(tail(sha256(bytes.array(), bytes.position())))
                .put((byte) '\n')
                .array();
    }

    static Envelope parse(byte[] content) throws UnreadableException {
        byte[] text = JsonText.compact(content);
        try {
            return parseCompact(text);
        } catch (UnreadableException asSaved) {
            // Safe to try, since only the original text matches the checksum.
            return parseCompact(JsonText.respell(text));
        }
    }

    private static Envelope parseCompact(byte[] text) throws UnreadableException {
        String beginning = new String(text, 0, Math.min(text.length, MAX_HEAD_LENGTH), ISO_8859_1);
        Matcher format = ANY_FORMAT.matcher(beginning);
        int number = format.lookingAt() ? Integer.parseInt(format.group(1)) : 0;
        // In doubt a snapshot is not overwritten, so a later format with other fields than ours is not taken for
        // damage.
        if (number > NEWEST_FORMAT || (number > 1 && !beginning.startsWith("\"version\"", format.end()))) {
            throw new UnreadableException(
                    "has format " + number + " in a form that this release of extrafun does not read", true);
        }
        Matcher head = HEAD.matcher(beginning);
        if (!head.lookingAt()) {
            throw new UnreadableException(
                    text.length == 0
                            ? "is empty"
                            : "does not begin as a snapshot does: it is other text, or its fields were edited or reordered",
                    false);
        }
        int end = text.length - TAIL_LENGTH;
        if (end <= head.end() || !Arrays.equals(text, end, text.length, tail(sha256(text, end)), 0, TAIL_LENGTH)) {
            throw new UnreadableException(
                    "does not match its checksum: it was cut short, edited, or saved in a legacy encoding", false);
        }
        byte[] json = Arrays.copyOfRange(text, head.end(), end);
        try {
            return new Envelope(
                    Integer.parseInt(head.group(1)),
                    Long.parseLong(head.group(2)),
                    head.group(3),
                    Instant.parse(head.group(4)),
                    number == 2 ? Format2Mark.addTo(json) : json);
        } catch (NumberFormatException | DateTimeParseException e) {
            throw new UnreadableException("has a malformed version or time", false);
        }
    }

    /** Tells this snapshot from all others, however its file was saved since. */
    String identity() {
        return writer + "/" + revision;
    }

    static String sha256(byte[] bytes, int length) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(bytes, 0, length);
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform must provide SHA-256", e);
        }
    }

    private static byte[] tail(String checksum) {
        return (",\"sha256\":\"" + checksum + "\"}").getBytes(ISO_8859_1);
    }
}
