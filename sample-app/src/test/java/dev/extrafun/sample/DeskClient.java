package dev.extrafun.sample;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Talks to a running desk over HTTP. */
record DeskClient(int port) {

    record Reply(int status, String contentType, JsonNode body) {}

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    Reply get(String path) {
        return send(to(path)).join();
    }

    Reply pay(String key, String amount) {
        return send(payment(amount).header("Idempotency-Key", key)).join();
    }

    Reply order(String key, int quantity) {
        return send(to("/orders")
                        .header("Content-Type", "application/json")
                        .header("Idempotency-Key", key)
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "{\"item\": \"nuts\", \"quantity\": " + quantity + "}")))
                .join();
    }

    long counter(String name) {
        return get("/stats").body().required(name).longValue();
    }

    HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create(url(path))).timeout(Duration.ofSeconds(60));
    }

    HttpRequest.Builder payment(String amount) {
        return to("/payments")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString("{\"amount\": " + amount + "}"));
    }

    CompletableFuture<Reply> send(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Reply(
                        response.statusCode(),
                        response.headers().firstValue("Content-Type").orElse(""),
                        JsonMapper.shared().readTree(response.body())));
    }
}
