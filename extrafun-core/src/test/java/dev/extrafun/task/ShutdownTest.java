package dev.extrafun.task;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import dev.extrafun.testing.Warnings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ShutdownTest extends RunnerTestBase {

    @RegisterExtension
    final Warnings warnings = new Warnings(TaskRunner.class);

    @Test
    void runningWorkFinishesInTheGracePeriodAndMayStartMore() throws Exception {
        var task = tasks.withCancel(() -> {
            release.await();
            return tasks.withCancel(() -> "child").fetch();
        });
        var closing = CompletableFuture.runAsync(tasks::close);
        Signal.spinUntil(tasks.asExecutorService()::isShutdown);

        assertThatThrownBy(() -> tasks.withCancel(() -> 1))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("shutting down");
        assertThat(tasks.asExecutorService().isTerminated()).isFalse();
        release.fire();

        assertThat(task.fetch()).isEqualTo("child");
        closing.get(30, TimeUnit.SECONDS);
        assertThat(tasks.asExecutorService().isTerminated()).isTrue();
    }

    @Test
    void afterTheGracePeriodEveryFutureSettles() throws Exception {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1).shutdownGrace(SHORT));
        AtomicBoolean queuedRan = new AtomicBoolean();
        var running = single.withCancel(this::startAndHang);
        var queued = single.runWithCancel(() -> queuedRan.set(true)).toCompletableFuture();
        var deferred = single.deferred().withCancel(() -> 1);
        started.await();

        single.close();

        assertThat(running.isCancelled()).isTrue();
        assertThat(running.awaitStopped(Duration.ZERO)).isTrue();
        assertThat(queued).isCancelled();
        assertThat(queuedRan).isFalse();
        assertThat(failureOf(deferred)).hasMessageContaining("shutting down");
        assertThat(single.within(LONG, () -> "still works")).isEqualTo("still works");
    }

    @Test
    void closeReturnsEvenIfABodyNeverLeaves() throws Exception {
        TaskRunner impatient = runner(TaskRunner.builder().shutdownGrace(Duration.ZERO));
        var stubborn = impatient.named("stubborn").withCancel(() -> {
            started.fire();
            return release.awaitIgnoringInterrupts();
        });
        started.await();

        impatient.close();

        assertThat(warnings.messages).singleElement().asString().contains("still run", "stubborn");
        assertThat(stubborn.isCancelled()).isTrue();
        assertThat(stubborn.awaitStopped(Duration.ZERO)).isFalse();
    }

    @Test
    void aCancelledBodyGetsTimeToCleanUp() throws Exception {
        TaskRunner impatient = runner(TaskRunner.builder().shutdownGrace(Duration.ZERO));
        Thread closing = Thread.currentThread();
        var tidy = impatient.runWithCancel(() -> {
            started.fire();
            awaitInterruptFlag();
            Thread.interrupted();
            Signal.spinUntil(() -> closing.getState() == Thread.State.TIMED_WAITING);
        });
        started.await();

        impatient.close();

        assertThat(tidy.awaitStopped(Duration.ZERO)).isTrue();
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void anInterruptedCloseCancelsAtOnceAndKeepsTheFlag() throws Exception {
        TaskRunner patient = runner(TaskRunner.builder().shutdownGrace(LONG));
        var running = patient.withCancel(this::startAndHang);
        started.await();
        Thread.currentThread().interrupt();

        patient.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(running.isCancelled()).isTrue();
    }

    @Test
    void noThreadOutlivesTheRunnerAndTheNextRunnerStartsThemAgain() {
        for (int round = 0; round < 20; round++) {
            TaskRunner own = TaskRunner.builder().name("own").build();
            assertThat(threadNames()).noneMatch(name -> name.startsWith("extrafun-own"));
            own.withTimeout(LONG, () -> 1).await();
            assertThatThrownBy(() -> own.runWithin(ofMillis(1), () -> {
                        TaskContext.current().onCancel(() -> {});
                        Signal.hang();
                    }))
                    .isInstanceOf(DeadlineExceededException.class);

            own.close();

            assertThat(threadNames())
                    .noneMatch(name -> name.matches("extrafun-(own|deadlines|interrupts|callbacks)-.*"));
        }
    }

    @Test
    void aWaitForTerminationEndsWithTheShutdownOfAnIdleRunner() throws Exception {
        var waiter = waiterForTermination();

        tasks.asExecutorService().shutdown();

        assertThat(waiter.fetch()).isTrue();
    }

    @Test
    void aWaitForTerminationEndsWithTheLastStage() throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        var unused = tasks.withinStage(LONG, () -> stage);
        tasks.asExecutorService().shutdown();
        var waiter = waiterForTermination();

        stage.complete("done");

        assertThat(waiter.fetch()).isTrue();
    }

    private TimeoutTask<Boolean> waiterForTermination() throws Exception {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        var waiter = runner(TaskRunner.builder()).withTimeout(Signal.PATIENCE, () -> {
            thread.complete(Thread.currentThread());
            return tasks.asExecutorService().awaitTermination(1, TimeUnit.HOURS);
        });
        Thread waiting = thread.get(1, TimeUnit.MINUTES);
        Signal.spinUntil(() -> waiting.getState() == Thread.State.TIMED_WAITING);
        return waiter;
    }

    private static List<String> threadNames() {
        return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
    }
}
