package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.internal.MistakeException;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What becomes of a durable result that would not be replayed as it is. */
class ChangedResultTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final MemoryStore store = new MemoryStore();
    private final AtomicInteger runs = new AtomicInteger();
    private final List<OnceRunner> runners = new ArrayList<>();

    record Amount(long cents) {
        Amount {
            cents *= 100;
        }
    }

    @AfterEach
    void close() {
        runners.forEach(OnceRunner::close);
    }

    @Test
    void itIsReportedOnceAndTheProgramGoesOn() {
        OnceOperation<Amount> charge = charge(false);

        for (String key : List.of("a", "b", "a")) {
            charge.call(key, this::amount);
        }

        assertThat(runs).hasValue(2);
        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("charge", "Amount.cents")
                .doesNotContain("500");
    }

    @Test
    void inStrictModeTheCallAndItsRetryFailAndTheWorkStaysDone() {
        OnceOperation<Amount> charge = charge(true);

        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(() -> charge.call("a", this::amount))
                    .isInstanceOf(MistakeException.class)
                    .hasMessageContaining("Amount.cents");
        }
        charge(false).call("a", this::amount);

        assertThat(runs).hasValue(1);
    }

    @Test
    void inStrictModeAStageFailsAndTheWorkStaysDone() {
        CompletableFuture<Amount> work = new CompletableFuture<>();
        CompletableFuture<Amount> result = charge(true).callAsync("a", () -> work);

        work.complete(amount());

        assertThat(result)
                .failsWithin(Duration.ofSeconds(30))
                .withThrowableThat()
                .withCauseInstanceOf(MistakeException.class);
        charge(false).call("a", this::amount);
        assertThat(runs).hasValue(1);
    }

    @Test
    void theFrozenResultInFormat2IsReadAndWrittenAgainByteForByte() throws IOException {
        record Slot(String shelf, int row) {}
        record Shelves(Map<Slot, Integer> counts) {}
        Shelves shelves = new Shelves(Map.of(new Slot("a", 2), 3));
        JsonCodec codec = JsonCodec.create(1024);
        try (InputStream in = getClass().getResourceAsStream("/fixtures/once/result-2.txt")) {
            byte[] frozen = in.readAllBytes();

            assertThat(codec.decode(frozen, Shelves.class)).isEqualTo(shelves);
            assertThat(codec.encode(shelves, Shelves.class)).isEqualTo(frozen);
        }
    }

    private Amount amount() {
        runs.incrementAndGet();
        return new Amount(5);
    }

    private OnceOperation<Amount> charge(boolean strict) {
        OnceRunner runner =
                OnceRunner.builder().store(() -> store).strict(strict).build();
        runners.add(runner);
        return runner.operation("charge").durable(Amount.class);
    }
}
