package dev.extrafun.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PendingStageTest {

    @Test
    void anotherFingerprintIsRefusedWhileTheStageIsPending() {
        try (OnceRunner runner = OnceRunner.builder().build()) {
            OnceOperation<String> charge = runner.operation("charge").inMemory();
            CompletableFuture<String> gateway = new CompletableFuture<>();
            CompletableFuture<String> first = charge.callAsync("order", 10, () -> gateway);

            assertThatThrownBy(() -> charge.callAsync("order", 20, () -> gateway))
                    .isInstanceOf(OnceMismatchException.class);

            gateway.complete("receipt");
            assertThat(first).isCompletedWithValue("receipt");
        }
    }
}
