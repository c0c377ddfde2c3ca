package dev.extrafun.task;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** What a scope does by itself, where the keeper or the garbage collector would otherwise cover for it. */
class ScopeTest extends RunnerTestBase {

    private static Scope innermost() {
        return ScopeStack.ofCurrentThread().innermost();
    }

    @Test
    void aCheckpointAppliesAnEnclosingLimitThatTheKeeperHasNotReached() {
        AtomicReference<Outcome> found = new AtomicReference<>();

        assertThatThrownBy(() -> tasks.named("outer")
                        .runWithin(
                                LONG,
                                () -> tasks.runWithin(ofHours(2), () -> {
                                    found.set(innermost()
                                            .poll(MonotonicClock.now()
                                                    + ofMinutes(90).toNanos()));
                                })))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(found).hasValue(new Outcome.Expired("outer", LONG));
    }

    @Test
    void aScopeKeepsNoChildThatHasEnded() {
        tasks.runWithin(LONG, () -> {
            tasks.deferred().withCancel(() -> 1).cancel();
            assertThat(innermost().takeDependents()).isEmpty();
        });
    }

    @Test
    void aPendingStageEndsWithTheTaskThatBeganIt() throws Exception {
        AtomicReference<CompletableFuture<Object>> stage = new AtomicReference<>();
        var parent = tasks.withCancel(() -> {
            stage.set(tasks.withinStage(LONG, CompletableFuture::new));
            return startAndHang();
        });
        started.await();
        parent.cancel();

        assertThat(stage.get()).isCancelled();
    }

    @Test
    void aStagesFailureIsUnwrappedOnce() {
        IOException failure = new IOException();
        CompletionException bare = new CompletionException("no cause", null);

        assertThat(failureOf(CompletableFuture.failedFuture(failure).thenApply(value -> value)))
                .isSameAs(failure);
        assertThat(failureOf(CompletableFuture.failedFuture(bare))).isSameAs(bare);
    }

    private Throwable failureOf(CompletableFuture<Object> stage) {
        return tasks.withinStage(LONG, () -> stage)
                .handle((value, failure) -> failure)
                .join();
    }

    @Test
    void anInterruptThatCameBeforeOursIsPutBackAfterTheBodyHasConsumedBoth() {
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> tasks.runWithin(LONG, () -> {
                    innermost().expire();
                    Signal.hang();
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(Thread.interrupted()).isTrue();
    }
}
