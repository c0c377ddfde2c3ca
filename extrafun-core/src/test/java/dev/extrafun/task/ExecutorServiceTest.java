package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import dev.extrafun.testing.Warnings;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ExecutorServiceTest extends RunnerTestBase {

    @RegisterExtension
    final Warnings warnings = new Warnings(TaskRunner.class);

    private final ExecutorService service = tasks.asExecutorService();

    @Test
    void theConfiguredLimitApplies() throws Exception {
        ExecutorService limited = runner(TaskRunner.builder().maxConcurrency(1).timeout(AFTER_START))
                .asExecutorService();
        assertThat(limited.submit(() -> 1).get()).isOne();
        assertThat(limited.invokeAny(List.<Callable<Integer>>of(() -> 2))).isEqualTo(2);

        var futures = limited.invokeAll(List.<Callable<Boolean>>of(release::awaitIgnoringInterrupts, () -> true));

        assertThat(futures).allMatch(Future::isCancelled);
    }

    @Test
    void invokeAnyFailsInsteadOfHangingWhenItsTasksExpireInTheQueue() throws Exception {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1).timeout(SHORT));
        var unused = single.runWithCancel(release::await);

        assertThatThrownBy(() ->
                        single.asExecutorService().invokeAny(List.<Callable<Integer>>of(() -> 1), 20, TimeUnit.SECONDS))
                .isInstanceOf(ExecutionException.class);
    }

    @Test
    void anAsyncStageThatExpiresInTheQueueFailsAndNeverRuns() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1).timeout(SHORT));
        var occupier = single.runWithCancel(release::await);
        ExecutorService full = single.asExecutorService();
        CompletableFuture<Object> done = CompletableFuture.completedFuture("done");
        CompletableFuture<Object> pending = new CompletableFuture<>();

        List<CompletableFuture<?>> stages = List.of(
                CompletableFuture.supplyAsync(this::fireStarted, full),
                CompletableFuture.runAsync(started::fire, full),
                new CompletableFuture<>().completeAsync(this::fireStarted, full),
                done.thenRunAsync(started::fire, full),
                done.thenCombineAsync(done, (one, other) -> fireStarted(), full),
                pending.applyToEitherAsync(done, value -> fireStarted(), full));

        assertThat(stages)
                .allSatisfy(stage -> assertThat(stage)
                        .failsWithin(Signal.PATIENCE)
                        .withThrowableThat()
                        .withCauseInstanceOf(DeadlineExceededException.class));
        release.fire();
        occupier.await();
        assertThat(started.hasFired()).isFalse();
        assertThat(pending).isNotDone();
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void anAsyncStageThatIsStillQueuedAtShutdownIsCancelled() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1));
        var unused = single.withCancel(Signal::hang);
        CompletableFuture<Object> stage = CompletableFuture.supplyAsync(this::fireStarted, single.asExecutorService());

        single.asExecutorService().shutdownNow();

        assertThat(stage).isCancelled();
    }

    private Object fireStarted() {
        started.fire();
        return "ran";
    }

    @Test
    void invokeAnyCancelsTheTasksThatLost() throws Exception {
        Callable<String> winner = () -> {
            started.await();
            return "won";
        };

        assertThat(service.invokeAny(List.<Callable<Object>>of(this::startAndHang, winner::call)))
                .isEqualTo("won");

        assertThat(tasks.stats().cancelled()).isOne();
    }

    @Test
    void aDeferredRunnersServiceStartsItsTasksAllTheSame() {
        Future<?> task = tasks.deferred().asExecutorService().submit(() -> 1);

        Signal.spinUntil(task::isDone);
        assertThat(task.isCancelled()).isFalse();
    }

    @Test
    void theFailureOfAnExecutedCommandIsLogged() {
        service.execute(() -> {
            throw new ArithmeticException("expected by the test");
        });

        Signal.spinUntil(() -> !warnings.messages.isEmpty());
        assertThat(warnings.messages).containsExactly("A task given to execute failed");
    }

    @Test
    void terminationTakesAShutdownAndTheEndOfTheWork() throws Exception {
        var unused = service.submit(release::awaitIgnoringInterrupts);
        assertThat(service.isShutdown()).isFalse();

        service.shutdown();
        assertThat(service.awaitTermination(1, TimeUnit.MILLISECONDS)).isFalse();
        release.fire();

        assertThat(service.awaitTermination(Signal.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isTrue();
    }
}
