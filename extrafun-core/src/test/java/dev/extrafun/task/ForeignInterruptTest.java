package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** An {@link InterruptedException} that an expiry hides from the caller must not take someone else's interrupt with it. */
class ForeignInterruptTest extends RunnerTestBase {

    private static CompletableFuture<Object> interruptedByAnotherOnceExpired() throws InterruptedException {
        Signal.spinUntil(TaskContext.current()::isCancelled);
        Thread.currentThread().interrupt();
        return Signal.hang();
    }

    @Test
    void itStaysAfterACall() {
        assertThatThrownBy(() -> tasks.withoutInterrupt()
                        .within(AFTER_START, ForeignInterruptTest::interruptedByAnotherOnceExpired))
                .isInstanceOf(DeadlineExceededException.class)
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void itStaysAfterACallThatReturnsAStage() throws Exception {
        CompletableFuture<Object> future = tasks.withoutInterrupt()
                .withinStage(AFTER_START, ForeignInterruptTest::interruptedByAnotherOnceExpired);

        assertThat(Thread.interrupted()).isTrue();
        assertThatThrownBy(future::get).hasCauseInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void ourOwnIsNotMistakenForItAfterALostCommit() {
        assertThatThrownBy(() -> tasks.runWithin(AFTER_START, () -> {
                    try {
                        Signal.hang();
                    } finally {
                        assertThatThrownBy(TaskContext.current()::commit).isInstanceOf(DeadlineExceededException.class);
                    }
                }))
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void norIsThatOfAnEnclosingLimit() {
        assertThatThrownBy(() -> tasks.runWithin(
                        AFTER_START, () -> tasks.withoutInterrupt().runWithin(LONG, Signal::hang)))
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isFalse();
    }
}
