package dev.extrafun.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.Store;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** The frozen fixture has a key's id, its fingerprint and its response on each line, worked out from docs/formats.md. */
class StoredResponseFormatTest extends NodeFixture {

    private static final String NAME = "POST /frozen";

    @RestController
    static class Endpoint {

        @PostMapping("/frozen")
        @Idempotent
        ResponseEntity<String> frozen() {
            return ResponseEntity.created(URI.create("/orders/7")).body("größe");
        }
    }

    private record Row(ClaimStore.Claim claim, String response) {}

    private ClaimStore store;
    private List<Row> rows;

    @Override
    Node start() {
        return new Node(Node.MVC, List.of(Endpoint.class, Logins.class), "extrafun.web.idempotency-header=Request-Id");
    }

    @BeforeEach
    void emptyTheStore() throws IOException {
        store = node.bean(Store.class).claims();
        rows = new ClassPathResource("fixtures/web/responses-1.tsv")
                .getContentAsString(UTF_8)
                .lines()
                .map(line -> line.split("\t", -1))
                .map(fields -> new Row(
                        new ClaimStore.Claim(
                                new ClaimStore.Key(NAME, fields[0]),
                                "0".repeat(32),
                                fields[1],
                                Duration.ofMinutes(1),
                                null),
                        fields[2]))
                .toList();
        rows.forEach(row -> store.forget(row.claim().key()));
    }

    @Test
    void formatOneIsReplayedAndALaterOneRefused() {
        for (Row row : rows) {
            store.claim(row.claim(), Duration.ZERO);
            store.complete(row.claim(), row.response().getBytes(UTF_8));
        }

        assertThat(frozenRequests()).map(Call::send).allSatisfy(reply -> {
            assertThat(reply.isReplay()).as(reply.text()).isTrue();
            assertThat(reply.status()).isEqualTo(201);
            assertThat(reply.header("Location")).containsExactly("/orders/7");
            assertThat(reply.text()).isEqualTo("größe");
        });
        assertThat(request("", "future").send().status()).isEqualTo(500);
    }

    @Test
    void formatOneIsWhatIsWritten() {
        frozenRequests().forEach(call -> call.send().assertFirst(201));

        for (Row row : rows.subList(0, frozenRequests().size())) {
            ClaimStore.Done done = (ClaimStore.Done) store.claim(row.claim(), Duration.ZERO);
            assertThat(done.fingerprint()).isEqualTo(row.claim().fingerprint());
            assertThat(new String(done.result(), UTF_8)).isEqualTo(row.response());
        }
    }

    @Test
    void aRenamedHeaderTakesThePlaceOfTheUsualOne() {
        post("/frozen").send().assertProblem(400, "Request-Id is missing");
    }

    private List<Call> frozenRequests() {
        return List.of(
                request("?b=2&a=1", "json").user("alice").json("{\"b\": null, \"a\": [1, \"x\"]}"),
                request("", "form").form("b=x+y&a=1"),
                request("", "multipart")
                        .multipart(Call.part("name=\"file\"; filename=\"a.txt\"", "text/plain", "hello")),
                request("", "bytes"));
    }

    private Call request(String query, String frozenKey) {
        return node.post("/frozen" + query).header("Request-Id", frozenKey);
    }
}
