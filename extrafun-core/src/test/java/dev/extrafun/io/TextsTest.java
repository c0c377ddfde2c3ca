package dev.extrafun.io;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextsTest {

    private static final String TEXT = "name;price\r\ncafé;5 €\n";
    private static final Charset ANSI = Charset.forName("windows-1252");

    @TempDir
    Path directory;

    private Path save(byte[] bytes) throws IOException {
        return Files.write(directory.resolve("saved.txt"), bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkDecidesAndIsDropped(Charset charset) throws IOException {
        Path file = save(("\uFEFF" + TEXT + "😀").getBytes(charset));
        assertThat(List.of(
                        Texts.read(file),
                        Texts.read(file, ANSI),
                        Texts.read(file.toUri().toURL())))
                .containsOnly(TEXT + "😀");
        assertThat(Texts.read(save("\uFEFF".getBytes(charset)))).isEmpty();
    }

    @Test
    void utf8IsTheDefaultAndAStreamStaysOpen() throws IOException {
        try (InputStream in = Files.newInputStream(save(TEXT.getBytes(UTF_8)))) {
            assertThat(Texts.read(in)).isEqualTo(TEXT);
            assertThat(Texts.read(in)).isEmpty();
        }
    }

    @Test
    void aLegacyCodePageIsNamedNotGuessed() throws IOException {
        Path file = save(TEXT.getBytes(ANSI));
        assertThatThrownBy(() -> Texts.read(file))
                .isInstanceOf(CharConversionException.class)
                .hasMessageContainingAll("saved.txt", "0xE9 at offset 15, line 2", "Texts.read(source, charset)");
        assertThat(Texts.read(file, ANSI)).isEqualTo(TEXT);
    }

    @Test
    void utf16WithoutAMarkIsNotMistakenForUtf8() throws IOException {
        Path file = save("plain".getBytes(UTF_16LE));
        assertThatThrownBy(() -> Texts.read(file))
                .hasMessageContainingAll("offset 1", "UTF-16", "Texts.read(source, charset)");
        assertThat(Texts.read(file, UTF_16LE)).isEqualTo("plain");
        assertThat(Texts.read(new ByteArrayInputStream(new byte[] {'a', 0}), UTF_8))
                .isEqualTo("a\0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Привет", "Я", "مرحبا", "สวัสดี", "कमल", "Привет—мир"})
    void utf16WithNeitherAMarkNorAZeroByteIsRefusedToo(String text) throws IOException {
        for (Charset charset : List.of(UTF_16LE, UTF_16BE)) {
            Path file = save(text.getBytes(charset));
            assertThatThrownBy(() -> Texts.read(file))
                    .isInstanceOf(CharConversionException.class)
                    .hasMessageContainingAll("at offset", "UTF-16", "Texts.read(source, charset)");
            assertThat(Texts.read(file, charset)).isEqualTo(text);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"\033[0m", "1\0012\0013\n", "a\tb\tc\t", "a\nb\n", "\f\n", "ring\007 the bell\004!", "Привет"})
    void utf8WithOrdinaryControlCharactersIsRead(String text) throws IOException {
        assertThat(Texts.read(save(text.getBytes(UTF_8)))).isEqualTo(text);
    }

    @Test
    void aCutCharacterIsAnErrorAtItsOffsetInTheFile() throws IOException {
        Path file = save(Arrays.copyOf("\uFEFFab".getBytes(UTF_16LE), 5));
        assertThatThrownBy(() -> Texts.read(file)).hasMessageContainingAll("UTF-16LE", "offset 4", "cut short");
    }

    @Test
    void whatIsNoTextFileIsRefused() throws IOException {
        assertThatThrownBy(() -> Texts.read(directory)).hasMessageContainingAll(directory.toString(), "is a directory");
        assertThatThrownBy(() -> Texts.read(directory.resolve("absent"))).isInstanceOf(NoSuchFileException.class);
        try (RandomAccessFile sparse =
                new RandomAccessFile(directory.resolve("huge").toFile(), "rw")) {
            sparse.setLength((512 << 20) + 1);
        }
        assertThatThrownBy(() -> Texts.read(directory.resolve("huge")))
                .hasMessageContaining("more than 536870912 bytes");
        assertThatThrownBy(() -> Texts.readBytes(new ByteArrayInputStream(new byte[9]), "in", 8))
                .hasMessageContaining("more than 8 bytes");
    }

    @Test
    void aServersCharsetAppliesAndTheQueryStaysOutOfErrors() throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String name = exchange.getRequestURI().getPath().substring(1);
            byte[] body = TEXT.getBytes(ANSI);
            exchange.getResponseHeaders().add("Content-Type", "text/plain; charset=\"" + name + "\"");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.createContext("/status/", exchange -> {
            exchange.getResponseHeaders()
                    .add("Location", "https://localhost:" + server.getAddress().getPort() + "/");
            exchange.sendResponseHeaders(
                    Integer.parseInt(exchange.getRequestURI().getPath().substring("/status/".length())), -1);
            exchange.close();
        });
        server.start();
        try {
            URI base = URI.create("http://localhost:" + server.getAddress().getPort() + "/");
            assertThat(Texts.read(base.resolve("windows-1252").toURL())).isEqualTo(TEXT);
            assertThat(Texts.read(base.resolve("utf-8").toURL(), ANSI)).isEqualTo(TEXT);
            assertThatThrownBy(() -> Texts.read(base.resolve("klingon").toURL()))
                    .hasMessageContaining("unknown charset klingon");
            assertThatThrownBy(
                            () -> Texts.read(base.resolve("utf-8?token=secret").toURL()))
                    .hasMessageContaining("offset 15")
                    .hasMessageNotContaining("secret");
            for (int status : List.of(301, 404, 500)) {
                assertThatThrownBy(() -> Texts.read(base.resolve("status/" + status + "?token=secret")
                                .toURL()))
                        .hasMessageContaining("HTTP status " + status)
                        .hasMessageNotContaining("secret");
            }
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aResponseThatBreaksOffIsAnError() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            URL url = URI.create("http://localhost:" + server.getLocalPort() + "/")
                    .toURL();
            CompletableFuture<Throwable> thrown =
                    CompletableFuture.supplyAsync(() -> catchThrowable(() -> Texts.read(url)));
            server.setSoTimeout(60_000);
            try (Socket client = server.accept()) {
                client.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf".getBytes(UTF_8));
                client.shutdownOutput();
                assertThat(thrown.get(60, TimeUnit.SECONDS))
                        .isInstanceOf(IOException.class)
                        .message()
                        .containsAnyOf("4 of 9 bytes", "Premature EOF");
            }
        }
    }
}
