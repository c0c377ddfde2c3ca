package dev.extrafun.spring.web;

import dev.extrafun.spring.web.StoredResponse.Header;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * The response as an idempotent handler sees it. Nothing that is done to it reaches the real one, so the client hears
 * nothing before the commit, and what filters have set there can be read but is never stored.
 */
// The methods without @Override are new in Servlet 6.1, and Boot 3.5 has 6.0.
@SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
final class HeldResponse extends HttpServletResponseWrapper {

    private static final String CONTENT_TYPE = "Content-Type";
    private static final DateTimeFormatter HTTP_DATE = DateTimeFormatter.ofPattern(
                    "EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
            .withZone(ZoneOffset.UTC);

    private final HttpServletResponse real;
    private final HeldHeaders headers = new HeldHeaders();
    private final List<Cookie> cookies = new ArrayList<>();
    private final HeldBody body;

    private int status;
    private @Nullable String errorMessage;
    private @Nullable String charset;
    private @Nullable PrintWriter writer;

    HeldResponse(HttpServletResponse real, int maxBodySize) {
        super(real);
        this.real = real;
        this.body = new HeldBody(maxBodySize);
        this.status = real.getStatus();
    }

    /** What has been written so far, without the headers that only the first response gets. */
    StoredResponse toStored() {
        if (writer != null) {
            writer.flush();
        }
        String type = getContentType();
        if (charset != null && type != null && !type.toLowerCase(Locale.ROOT).contains("charset=")) {
            headers.set(CONTENT_TYPE, type + ";charset=" + charset);
        }
        return new StoredResponse(StoredResponse.FORMAT, status, headers.stored(), body.toByteArray(), errorMessage);
    }

    boolean hasOverflowed() {
        return body.hasOverflowed();
    }

    void sendUnstoredHeaders() {
        headers.unstored().forEach(header -> header.sendTo(real));
        cookies.forEach(real::addCookie);
    }

    void sendAllHeaders() {
        headers.stored().forEach(header -> header.sendTo(real));
        sendUnstoredHeaders();
    }

    @Override
    public int getStatus() {
        return status;
    }

    @Override
    public void setStatus(int status) {
        this.status = status;
    }

    @Override
    public void sendError(int status) {
        sendError(status, null);
    }

    @Override
    public void sendError(int status, @Nullable String message) {
        resetBuffer();
        this.status = status;
        this.errorMessage = Objects.requireNonNullElse(message, "");
    }

    @Override
    public void sendRedirect(String location) {
        sendRedirect(location, SC_FOUND, true);
    }

    public void sendRedirect(String location, int status) {
        sendRedirect(location, status, true);
    }

    public void sendRedirect(String location, boolean clearBuffer) {
        sendRedirect(location, SC_FOUND, clearBuffer);
    }

    public void sendRedirect(String location, int status, boolean clearBuffer) {
        if (clearBuffer) {
            resetBuffer();
        }
        this.status = status;
        headers.set("Location", location);
    }

    @Override
    public void addCookie(Cookie cookie) {
        cookies.add(cookie);
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        headers.set(name, value);
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (name.equalsIgnoreCase(CONTENT_TYPE)) {
            setContentType(value);
        } else if (value != null) {
            headers.add(name, value);
        }
    }

    @Override
    public void setIntHeader(String name, int value) {
        setHeader(name, Integer.toString(value));
    }

    @Override
    public void addIntHeader(String name, int value) {
        addHeader(name, Integer.toString(value));
    }

    @Override
    public void setDateHeader(String name, long millis) {
        setHeader(name, HTTP_DATE.format(Instant.ofEpochMilli(millis)));
    }

    @Override
    public void addDateHeader(String name, long millis) {
        addHeader(name, HTTP_DATE.format(Instant.ofEpochMilli(millis)));
    }

    @Override
    public boolean containsHeader(String name) {
        return headers.get(name) != null || real.containsHeader(name);
    }

    @Override
    public @Nullable String getHeader(String name) {
        return headers.get(name) == null
                ? real.getHeader(name)
                : getHeaders(name).iterator().next();
    }

    @Override
    public Collection<String> getHeaders(String name) {
        Header held = headers.get(name);
        if (held == null) {
            return real.getHeaders(name);
        }
        List<String> values = held.replaces() ? new ArrayList<>() : new ArrayList<>(real.getHeaders(name));
        values.addAll(held.values());
        return values;
    }

    @Override
    public Collection<String> getHeaderNames() {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        names.addAll(real.getHeaderNames());
        headers.all().forEach(header -> names.add(header.name()));
        return names;
    }

    @Override
    public void setContentType(@Nullable String type) {
        headers.set(CONTENT_TYPE, type);
    }

    @Override
    public @Nullable String getContentType() {
        Header held = headers.get(CONTENT_TYPE);
        return held == null ? real.getContentType() : held.values().get(0);
    }

    @Override
    public void setCharacterEncoding(@Nullable String charset) {
        if (writer == null) {
            this.charset = charset;
        }
    }

    public void setCharacterEncoding(@Nullable Charset charset) {
        setCharacterEncoding(charset == null ? null : charset.name());
    }

    @Override
    public String getCharacterEncoding() {
        String type = getContentType();
        Charset ofType = type == null ? null : MediaType.parseMediaType(type).getCharset();
        return ofType != null ? ofType.name() : Objects.requireNonNullElseGet(charset, real::getCharacterEncoding);
    }

    @Override
    public void setLocale(@Nullable Locale locale) {
        headers.set("Content-Language", locale == null ? null : locale.toLanguageTag());
    }

    /** The length is known when the body is sent. */
    @Override
    public void setContentLength(int length) {}

    @Override
    public void setContentLengthLong(long length) {}

    @Override
    public ServletOutputStream getOutputStream() {
        return body;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        if (writer == null) {
            charset = getCharacterEncoding();
            writer = new PrintWriter(new OutputStreamWriter(body, charset));
        }
        return writer;
    }

    /** Nothing may leave before the commit. */
    @Override
    public void flushBuffer() {}

    @Override
    public void resetBuffer() {
        if (writer != null && !body.hasOverflowed()) {
            writer.flush();
        }
        body.clear();
    }

    @Override
    public void reset() {
        resetBuffer();
        headers.clear();
        cookies.clear();
        status = SC_OK;
        errorMessage = null;
    }
}
