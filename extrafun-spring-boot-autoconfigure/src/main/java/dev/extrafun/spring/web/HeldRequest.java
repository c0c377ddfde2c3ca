package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The request as an idempotent handler sees it: its body is read once into memory, for the fingerprint and the handler. */
final class HeldRequest extends HttpServletRequestWrapper {

    private final int maxBodySize;
    private byte @Nullable [] body;
    private @Nullable ServletInputStream stream;
    private @Nullable BufferedReader reader;

    HeldRequest(HttpServletRequest request, int maxBodySize) {
        super(request);
        this.maxBodySize = maxBodySize;
    }

    int maxBodySize() {
        return maxBodySize;
    }

    void requireWithinLimit(long size) {
        if (size > maxBodySize) {
            throw RefusedRequestException.tooLarge(maxBodySize);
        }
    }

    /** Empty if the server has already turned the body into parameters or parts. */
    byte[] body() throws IOException {
        if (body == null) {
            // A filter that inflates the body leaves a wrong Content-Length, so only the stream's end counts.
            byte[] read = super.getInputStream().readNBytes(maxBodySize + 1);
            requireWithinLimit(read.length);
            body = read;
        }
        return body;
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        if (stream == null) {
            stream = new BodyStream(body());
        }
        return stream;
    }

    @Override
    public BufferedReader getReader() throws IOException {
        if (reader == null) {
            String charset = Objects.requireNonNullElse(getCharacterEncoding(), ISO_8859_1.name());
            reader = new BufferedReader(new InputStreamReader(getInputStream(), charset));
        }
        return reader;
    }

    @Override
    public AsyncContext startAsync() {
        throw asynchronous();
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        throw asynchronous();
    }

    private static IllegalStateException asynchronous() {
        return new IllegalStateException(
                "An @Idempotent handler cannot go on asynchronously. Let it return its response");
    }

    private static final class BodyStream extends ServletInputStream {

        private final ByteArrayInputStream bytes;

        BodyStream(byte[] body) {
            bytes = new ByteArrayInputStream(body);
        }

        @Override
        public int read() {
            return bytes.read();
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            return bytes.read(target, offset, length);
        }

        @Override
        public int available() {
            return bytes.available();
        }

        @Override
        public boolean isFinished() {
            return available() == 0;
        }

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setReadListener(ReadListener listener) {
            throw asynchronous();
        }
    }
}
