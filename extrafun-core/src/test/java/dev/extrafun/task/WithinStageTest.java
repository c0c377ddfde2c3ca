package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WithinStageTest extends RunnerTestBase {

    private final CompletableFuture<String> stage = new CompletableFuture<>();

    private TaskRunner runner(boolean onWorker) {
        return onWorker ? tasks.onWorker() : tasks;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLimitRunsUntilTheStageCompletes(boolean onWorker) {
        var future = runner(onWorker).withinStage(AFTER_START, () -> stage);

        assertThatThrownBy(future::join).hasCauseInstanceOf(DeadlineExceededException.class);
        Signal.spinUntil(stage::isCancelled);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theStagesResultOrFailureIsPassedOn(boolean onWorker) {
        var succeeding = runner(onWorker).withinStage(LONG, () -> stage);
        var failing = runner(onWorker).withinStage(LONG, () -> stage.thenApply(Integer::valueOf));
        assertThat(succeeding).isNotDone();

        stage.complete("text");

        assertThat(succeeding.join()).isEqualTo("text");
        assertThatThrownBy(failing::join).hasCauseInstanceOf(NumberFormatException.class);
    }

    @Test
    void aStageHoldsNoWorker() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1));
        var future = single.onWorker().withinStage(LONG, () -> stage);

        single.runWithCancel(() -> stage.complete("done")).await();

        assertThat(future.join()).isEqualTo("done");
    }

    @Test
    void whatTheBodyThrowsReachesTheCallerDirectly() {
        IOException failure = new IOException();
        assertThatThrownBy(() -> tasks.withinStage(LONG, () -> {
                    throw failure;
                }))
                .isSameAs(failure);
    }

    @Test
    void anExpiryInTheBodyFailsTheFuture() throws Exception {
        CompletableFuture<String> future = tasks.withinStage(SHORT, Signal::hang);
        assertThatThrownBy(future::join).hasCauseInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void cancellingTheFutureCancelsTheStage() {
        assertThat(tasks.withinStage(LONG, () -> stage).cancel(true)).isTrue();
        Signal.spinUntil(stage::isCancelled);
    }

    @Test
    void closingAlsoSettlesAStageThatHasLeftItsWorker() {
        TaskRunner closing = TaskRunner.builder()
                .maxConcurrency(1)
                .shutdownGrace(Duration.ZERO)
                .build();
        var future = closing.onWorker().withinStage(Duration.ofHours(1), CompletableFuture<String>::new);
        closing.runWithCancel(() -> {}).await();

        closing.close();

        assertThat(future).isCompletedExceptionally();
    }

    @Test
    void closingTheRunnerSettlesTheFuture() {
        TaskRunner impatient = runner(TaskRunner.builder().shutdownGrace(Duration.ZERO));
        var future = impatient.withinStage(LONG, () -> stage);
        impatient.close();
        assertThat(future).isCancelled();
    }
}
