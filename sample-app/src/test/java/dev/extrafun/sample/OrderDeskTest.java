package dev.extrafun.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.sample.DeskClient.Reply;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.test.annotation.DirtiesContext;
import tools.jackson.databind.JsonNode;

@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "extrafun.store.type=memory",
            "desk.rates-delay=0s",
            "desk.suppliers[0].name=quick",
            "desk.suppliers[0].delay=100ms",
            "desk.suppliers[0].unit-price=2.50",
            "desk.suppliers[1].name=slow",
            "desk.suppliers[1].delay=1h",
            "desk.suppliers[1].unit-price=1"
        })
@DirtiesContext
@ExtendWith(OutputCaptureExtension.class)
class OrderDeskTest {

    private final DeskClient desk;

    OrderDeskTest(@LocalServerPort int port) {
        desk = new DeskClient(port);
    }

    @Test
    void answersWithTheSuppliersThatWereInTimeAndStopsTheOthers() {
        JsonNode quotes = desk.get("/quotes?quantity=4&deadlineMillis=1500").body();

        assertThat(quotes.get("answered").findValuesAsString("supplier")).containsExactly("quick");
        assertThat(quotes.at("/answered/0/price").doubleValue()).isEqualTo(10);
        assertThat(quotes.get("cancelled").findValuesAsString("supplier")).containsExactly("slow");
        await().until(() ->
                desk.get("/actuator/extrafun").body().required("runningTasks").isEmpty());
    }

    @Test
    void anExpiredDeadlineIs504() {
        Reply reply = desk.get("/quotes?deadlineMillis=1");

        assertProblem(reply, 504, "did not finish within its limit of 1ms");
        assertThat(reply.body().get("code").stringValue()).isEqualTo("DEADLINE_EXCEEDED");
    }

    @Test
    void warnsAboutTheFirstLargeOrderOnly(CapturedOutput log) {
        desk.get("/quotes?deadlineMillis=1&quantity=512");
        desk.get("/quotes?deadlineMillis=1&quantity=513&item=two%0Alines");
        desk.get("/quotes?deadlineMillis=1&quantity=514");

        assertThat(log.getAll()).containsOnlyOnce("Large order").contains("513 of \"two\\nlines\"");
    }

    @Test
    void loadsTheRatesAtFirstUseAndKeepsThem() {
        assertThat(desk.get("/rates/peek").body().required("rates").isNull()).isTrue();

        JsonNode first = desk.get("/rates").body();

        assertThat(desk.get("/rates").body()).isEqualTo(first);
        assertThat(desk.get("/rates/peek").body().get("rates")).isEqualTo(first);
        assertThat(desk.send(desk.to("/rates").DELETE()).join().status()).isEqualTo(204);
        assertThat(desk.get("/rates/peek").body().required("rates").isNull()).isTrue();
    }

    @Test
    void chargesOnceForSimultaneousAndLaterRepeats() {
        long before = desk.counter("charges");

        List<CompletableFuture<Reply>> clicks = Stream.generate(
                        () -> desk.send(desk.payment("10").header("Idempotency-Key", "repeated")))
                .limit(8)
                .toList();
        Reply later = desk.pay("repeated", "10.00");

        assertThat(later.status()).isEqualTo(200);
        assertThat(clicks)
                .allSatisfy(click -> assertThat(click.join().body().get("id"))
                        .isEqualTo(later.body().required("id")));
        assertThat(desk.counter("charges")).isEqualTo(before + 1);
    }

    @Test
    void theSameKeyWithAnotherAmountIs422() {
        Reply first = desk.pay("reused", "10");

        assertProblem(desk.pay("reused", "11"), 422, "Use a new key");
        assertThat(desk.pay("reused", "10")).isEqualTo(first);
    }

    @Test
    void placesAnOrderOnceHoweverOftenItIsSent() {
        assertProblem(desk.order("", 5), 400, "Idempotency-Key is blank");
        assertProblem(desk.order("retried", 0), 400, "quantity must be");

        Reply first = desk.order("retried", 5);

        assertThat(first.status()).isEqualTo(201);
        assertThat(desk.order("retried", 5)).isEqualTo(first);
        assertProblem(desk.order("retried", 6), 422, "different request");
        assertThat(desk.get("/orders").body().get("latest")).containsExactly(first.body());
        assertThat(desk.get("/orders/" + first.body().get("id").stringValue()).body())
                .isEqualTo(first.body());
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "0.001", "1000000.01", "1e999999999", "1e-999999999", "null"})
    void refusesAnImpossibleAmount(String amount) {
        assertProblem(desk.pay("refused", amount), 400, "amount must be between");
    }

    @Test
    void refusesOtherBadRequestsWithProblemDetails() {
        assertProblem(desk.send(desk.payment("10")).join(), 400, "Idempotency-Key");
        assertProblem(desk.pay("", "10"), 400, "Idempotency-Key is blank");
        assertProblem(desk.pay("broken", "{"), 400, "Failed to read request");
        assertProblem(desk.get("/quotes?quantity=0"), 400, "quantity must be");
        assertProblem(desk.get("/quotes?quantity=many"), 400, "quantity");
        assertProblem(desk.get("/quotes?deadlineMillis=10001"), 400, "deadlineMillis must be");
        assertProblem(desk.get("/quotes?item=" + "x".repeat(81)), 400, "item must be");
    }

    @Test
    void theEndpointAndTheMetersShowEveryFeatureAndNoKey() {
        desk.pay("secret-key", "777.77");

        JsonNode status = desk.get("/actuator/extrafun").body();

        assertThat(status.propertyNames())
                .containsExactlyInAnyOrder(
                        "executors", "runningTasks", "once", "lazyValues", "snapshots", "integrations");
        assertThat(status.toString()).contains("charge", "rates", "stats").doesNotContain("secret-key", "777.77");
        assertThat(desk.get("/actuator/metrics").body().toString())
                .contains("extrafun.tasks.", "extrafun.once.", "extrafun.optionals.", "extrafun.state.");
    }

    private static void assertProblem(Reply reply, int status, String detail) {
        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.contentType()).isEqualTo("application/problem+json");
        assertThat(reply.body().get("detail").stringValue()).contains(detail);
    }
}
