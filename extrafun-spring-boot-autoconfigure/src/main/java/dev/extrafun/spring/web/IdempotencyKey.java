package dev.extrafun.spring.web;

import static dev.extrafun.spring.web.RefusedRequestException.badKey;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/** Reads the key from its header. The IETF draft writes it in quotes (RFC 8941), and most clients leave them out. */
final class IdempotencyKey {

    static final int MAX_LENGTH = 255;

    private IdempotencyKey() {}

    /** Returns the key without its quotes, or null if the request has no such header. */
    static @Nullable String read(HttpServletRequest request, String header) {
        Enumeration<String> values = request.getHeaders(header);
        if (values == null || !values.hasMoreElements()) {
            return null;
        }
        String value = values.nextElement().strip();
        boolean quoted = value.startsWith("\"");
        // A proxy may join two headers into one, with a comma between them.
        if (values.hasMoreElements() || (!quoted && value.contains(","))) {
            throw badKey(header, "holds more than one key");
        }
        String key = quoted ? unquote(value, header) : value;
        if (key.isBlank()) {
            throw badKey(header, "is blank");
        }
        if (key.length() > MAX_LENGTH) {
            throw badKey(header, "is too long");
        }
        return key;
    }

    private static String unquote(String value, String header) {
        StringBuilder key = new StringBuilder();
        int last = value.length() - 1;
        int position = 1;
        while (position < last && value.charAt(position) != '"') {
            if (value.startsWith("\\\"", position) || value.startsWith("\\\\", position)) {
                position++;
            }
            key.append(value.charAt(position++));
        }
        if (position != last || value.charAt(last) != '"') {
            throw badKey(header, "is not exactly one quoted key");
        }
        return key.toString();
    }
}
