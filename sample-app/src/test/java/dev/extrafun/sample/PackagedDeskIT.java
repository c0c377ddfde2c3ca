package dev.extrafun.sample;

import static dev.extrafun.sample.DeskProcess.NO_PERIODIC_STORE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.sample.DeskClient.Reply;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PackagedDeskIT {

    @TempDir
    Path directory;

    @Test
    void aRequestUnderWayAtSigtermIsAnsweredAndCounted() {
        try (var desk = new DeskProcess(directory, NO_PERIODIC_STORE)) {
            DeskClient client = desk.client;
            assertThat(client.get("/actuator/extrafun").status()).isEqualTo(200);
            CompletableFuture<Reply> slow = client.send(client.to("/quotes?deadlineMillis=10000"));
            await().until(() ->
                    client.get("/actuator/extrafun").body().toString().contains("West"));

            desk.process.signal("TERM");
            desk.process.awaitLineContaining("Commencing graceful shutdown");

            assertThat(slow).isNotDone();
            assertThat(slow.join().body().get("answered")).hasSize(4);
            desk.process.awaitExit();
        }
        try (var desk = new DeskProcess(directory)) {
            assertThat(desk.client.counter("quotes")).isEqualTo(1);
        }
    }

    @Test
    void aReceiptAndAnOrderSurviveKill9() {
        Reply receipt;
        Reply order;
        try (var desk = new DeskProcess(directory, NO_PERIODIC_STORE)) {
            order = desk.client.order("key", 5);
            receipt = desk.client.pay("key", "10");
        }
        try (var desk = new DeskProcess(directory)) {
            assertThat(receipt.status()).isEqualTo(200);
            assertThat(desk.client.pay("key", "10")).isEqualTo(receipt);
            assertThat(desk.client.order("key", 5)).isEqualTo(order);
            assertThat(desk.client.get("/orders").body().get("latest")).containsExactly(order.body());
        }
    }
}
