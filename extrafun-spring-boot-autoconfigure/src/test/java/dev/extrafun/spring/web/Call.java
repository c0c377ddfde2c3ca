package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.testing.Signal;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Base64;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** An HTTP request, which can be sent any number of times. */
final class Call {

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final HttpRequest.Builder request;
    private String method = "POST";
    private BodyPublisher body = BodyPublishers.noBody();

    Call(int port, String path) {
        request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Signal.PATIENCE.multipliedBy(2));
    }

    /** One part of a multipart body; {@code disposition} is such as {@code name="a"}. */
    static String part(String disposition, String type, String content) {
        return "Content-Disposition: form-data; " + disposition + "\r\nContent-Type: " + type + "\r\n\r\n" + content;
    }

    Call method(String method) {
        this.method = method;
        return this;
    }

    Call header(String name, String value) {
        request.header(name, value);
        return this;
    }

    Call key(String key) {
        return header("Idempotency-Key", key);
    }

    Call user(String name) {
        return header("Authorization", "Basic " + Base64.getEncoder().encodeToString((name + ":-").getBytes(UTF_8)));
    }

    Call body(String type, String content) {
        body = BodyPublishers.ofString(content);
        return header("Content-Type", type);
    }

    /** Without a Content-Length. */
    Call chunked(String type, String content) {
        body = BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(content.getBytes(UTF_8)));
        return header("Content-Type", type);
    }

    Call json(String json) {
        return body("application/json", json);
    }

    Call form(String form) {
        return body("application/x-www-form-urlencoded", form);
    }

    /** With a new boundary, as a browser would choose. */
    Call multipart(String... parts) {
        String boundary = UUID.randomUUID().toString();
        String delimiter = "--" + boundary;
        return body(
                "multipart/form-data; boundary=" + boundary,
                delimiter + "\r\n" + String.join("\r\n" + delimiter + "\r\n", parts) + "\r\n" + delimiter + "--\r\n");
    }

    CompletableFuture<Reply> start() {
        return HTTP.sendAsync(request.method(method, body).build(), BodyHandlers.ofByteArray())
                .thenApply(Reply::new);
    }

    Reply send() {
        return start().join();
    }
}
