package dev.extrafun.io;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.Charset;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a whole text, and never guesses its encoding.
 *
 * <p>A byte-order mark of UTF-8, UTF-16 or UTF-32 decides, even over a given charset, and is left out of the result.
 * Without one, the given charset applies, or else UTF-8. Bytes that do not fit are never replaced: they cause a {@link
 * java.io.CharConversionException} that names their offset. When UTF-8 was only assumed, so do the signs of
 * UTF-16 without a mark: a zero byte, or one control character in most of every second byte.
 *
 * <p>Line ends stay as they are; {@link String#lines} treats those of Windows and Unix alike. More than 512 MiB is refused.
 */
public final class Texts {

    private static final int MAX_BYTES = 512 << 20;
    private static final int URL_TIMEOUT_MILLIS = 30_000;
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([^\\s;\"]+)");

    private Texts() {}

    /** The text of a file, in UTF-8 unless it starts with a byte-order mark. */
    public static String read(Path file) throws IOException {
        return readFile(file, null);
    }

    /** The text of a file, in {@code charset} unless it starts with a byte-order mark. */
    public static String read(Path file, Charset charset) throws IOException {
        return readFile(file, requireNonNull(charset, "charset"));
    }

    /** The rest of a stream, in UTF-8 unless it starts with a byte-order mark. The stream is not closed. */
    public static String read(InputStream in) throws IOException {
        return readStream(requireNonNull(in, "in"), null, "The stream");
    }

    /** The rest of a stream, in {@code charset} unless it starts with a byte-order mark. The stream is not closed. */
    public static String read(InputStream in, Charset charset) throws IOException {
        return readStream(requireNonNull(in, "in"), requireNonNull(charset, "charset"), "The stream");
    }

    /**
     * The text at a URL, such as a class-path resource. A charset in the {@code Content-Type} takes the place of UTF-8.
     * An HTTP status other than 2xx is an error, after redirects within the same scheme.
     * Connecting and each read may take 30 seconds. The URL is opened as it is, whatever its scheme and host, so check one
     * that comes from outside.
     */
    public static String read(URL url) throws IOException {
        return readUrl(url, null);
    }

    /** As {@link #read(URL)}, with {@code charset} in place of the one in the {@code Content-Type}. */
    public static String read(URL url, Charset charset) throws IOException {
        return readUrl(url, requireNonNull(charset, "charset"));
    }

    private static String readFile(Path file, @Nullable Charset charset) throws IOException {
        if (Files.isDirectory(requireNonNull(file, "file"))) {
            throw new FileSystemException(file.toString(), null, "is a directory, not a text file");
        }
        checkSize(Files.size(file), file.toString(), MAX_BYTES);
        try (InputStream in = Files.newInputStream(file)) {
            return readStream(in, charset, file.toString());
        }
    }

    private static String readUrl(URL url, @Nullable Charset charset) throws IOException {
        URLConnection connection = requireNonNull(url, "url").openConnection();
        connection.setConnectTimeout(URL_TIMEOUT_MILLIS);
        connection.setReadTimeout(URL_TIMEOUT_MILLIS);
        // The user info and the query often hold secrets.
        String name = url.getProtocol() + ":" + (url.getHost().isEmpty() ? "" : "//" + url.getHost()) + url.getPath();
        if (connection instanceof HttpURLConnection http) {
            checkStatus(http, name);
        }
        try (InputStream in = connection.getInputStream()) {
            long announced = connection instanceof HttpURLConnection ? connection.getContentLengthLong() : -1;
            checkSize(announced, name, MAX_BYTES);
            byte[] bytes = readBytes(in, name, MAX_BYTES);
            if (bytes.length < announced) {
                throw new EOFException(name + " ended after " + bytes.length + " of " + announced + " bytes");
            }
            return Decoding.decode(bytes, charset != null ? charset : declaredCharset(connection, name), name);
        }
    }

    /** The JDK would quote the whole URL in its error, and return the page of a redirect that it does not follow. */
    private static void checkStatus(HttpURLConnection http, String name) throws IOException {
        int status = http.getResponseCode();
        if (status / 100 != 2) {
            http.disconnect();
            throw new IOException(name + " answered with HTTP status " + status
                    + (status / 100 == 3
                            ? "; a redirect to another scheme is not followed, so give the final URL"
                            : ""));
        }
    }

    private static @Nullable Charset declaredCharset(URLConnection connection, String name) throws IOException {
        Matcher declared = CHARSET.matcher(String.valueOf(connection.getContentType()));
        try {
            return declared.find() ? Charset.forName(declared.group(1)) : null;
        } catch (IllegalArgumentException e) {
            throw new IOException(
                    name + " declares the unknown charset " + declared.group(1)
                            + "; name one in Texts.read(url, charset)",
                    e);
        }
    }

    private static String readStream(InputStream in, @Nullable Charset charset, String name) throws IOException {
        return Decoding.decode(readBytes(in, name, MAX_BYTES), charset, name);
    }

    static byte[] readBytes(InputStream in, String name, int limit) throws IOException {
        byte[] bytes = in.readNBytes(limit + 1);
        checkSize(bytes.length, name, limit);
        return bytes;
    }

    private static void checkSize(long size, String name, int limit) throws IOException {
        if (size > limit) {
            throw new IOException(name + " has more than " + limit + " bytes; read it in pieces, with a Reader");
        }
    }
}
