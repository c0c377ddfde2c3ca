package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole response, and the durable result of an idempotent endpoint. Its JSON is a stored format, so the components of
 * these two records must keep their names.
 *
 * @param errorMessage null unless the handler asked for the server's error page, and empty if it gave no message for that
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record StoredResponse(
        int format,
        int status,
        List<Header> headers,
        byte[] body,
        @Nullable String errorMessage) {

    static final int FORMAT = 1;

    /** One header. If it {@code replaces}, it takes the place of a filter's header of that name; otherwise it adds to it. */
    record Header(String name, List<String> values, boolean replaces) {

        void sendTo(HttpServletResponse response) {
            for (int i = 0; i < values.size(); i++) {
                if (i == 0 && replaces) {
                    response.setHeader(name, values.get(i));
                } else {
                    response.addHeader(name, values.get(i));
                }
            }
        }
    }

    /** Refuses what a later release has stored, since a guess at its meaning could give the client a wrong answer. */
    void requireKnownFormat() {
        if (format != FORMAT) {
            throw new IllegalStateException("The response for this key is stored in format " + format
                    + ", and this release of extrafun reads format " + FORMAT + ". Upgrade this node");
        }
    }

    void sendTo(HttpServletResponse response) throws IOException {
        headers.forEach(header -> header.sendTo(response));
        if (errorMessage != null) {
            response.sendError(status, errorMessage.isEmpty() ? null : errorMessage);
            return;
        }
        response.setStatus(status);
        if (body.length > 0) {
            response.setContentLength(body.length);
            writeBody(response);
        }
    }

    private void writeBody(HttpServletResponse response) throws IOException {
        try {
            response.getOutputStream().write(body);
        } catch (IllegalStateException writerIsTaken) {
            // Only a problem detail meets this, after a handler that took the writer has failed. Its text is ASCII.
            response.getWriter().write(new String(body, ISO_8859_1));
        }
    }
}
