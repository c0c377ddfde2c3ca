package dev.extrafun.task;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.tuple;

import dev.extrafun.testing.Signal;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TaskOutcomeTest extends RunnerTestBase {

    @Test
    void aBodyThatSleepsAndThenWritesWritesNothing() {
        AtomicBoolean written = new AtomicBoolean();
        var task = tasks.runWithTimeout(ofMillis(100), () -> {
            Thread.sleep(5_000);
            written.set(true);
        });

        assertThat(failureOf(task)).isInstanceOf(DeadlineExceededException.class);
        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(written).isFalse();
    }

    @Test
    void cancellingTheFutureInterruptsTheBody() throws Exception {
        var task = tasks.withCancel(this::startAndHang);
        started.await();

        assertThat(task.toCompletableFuture().cancel(false)).isTrue();

        assertThat(task.isCancelled()).isTrue();
        assertThat(task.toCompletableFuture()).isCancelled();
        assertThat(task.awaitStopped(ofSeconds(20))).isTrue();
    }

    @Test
    void aTaskHasStoppedOnlyOnceItsCleanUpIsDone() throws Exception {
        AtomicBoolean cleanedUp = new AtomicBoolean();
        var task = tasks.runWithCancel(() -> {
            try {
                startAndHang();
            } finally {
                release.await();
                Thread.sleep(300);
                cleanedUp.set(true);
            }
        });
        started.await();

        task.cancel("the customer left");

        assertThat(failureOf(task)).isInstanceOf(CancellationException.class).hasMessageContaining("the customer left");
        assertThat(task.awaitStopped(SHORT)).isFalse();
        release.fire();
        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(cleanedUp).isTrue();
    }

    @Test
    void aWaiterIsReleasedEvenIfTheBodyIgnoresTheDeadline() {
        var task = tasks.named("stubborn").withTimeout(AFTER_START, release::awaitIgnoringInterrupts);

        assertThat(failureOf(task)).isInstanceOf(DeadlineExceededException.class);

        assertThat(task.remaining()).isZero();
        assertThat(task.awaitStopped(Duration.ZERO)).isFalse();
        Signal.spinUntil(() -> tasks.stats().overdue() == 1);
        assertThat(tasks.running())
                .extracting(RunningTask::name, RunningTask::remaining)
                .containsExactly(tuple("stubborn", Duration.ZERO));
        release.fire();
        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(tasks.stats().overdue()).isZero();
        assertThat(failureOf(task)).isInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void aLateCancelChangesNothing() {
        var task = tasks.withCancel(() -> 42);
        task.await();

        assertThat(task.cancel(true)).isFalse();
        assertThat(task.toCompletableFuture().cancel(true)).isFalse();

        assertThat(task.isCancelled()).isFalse();
        assertThat(task.fetch()).isEqualTo(42);
        assertThat(task.toCompletableFuture()).isCompletedWithValue(42);
    }

    @Test
    void getFollowsTheJdksContract() throws Exception {
        Error error = new AssertionError();
        var failed = tasks.runWithCancel(() -> {
            throw error;
        });
        var expired = tasks.withTimeout(SHORT, Signal::hang);
        var pending = tasks.withCancel(Signal::hang);

        assertThatThrownBy(failed::get)
                .isInstanceOf(ExecutionException.class)
                .cause()
                .isSameAs(error);
        assertThatThrownBy(expired::get)
                .isInstanceOf(ExecutionException.class)
                .hasCauseInstanceOf(DeadlineExceededException.class);
        assertThat(expired.isCancelled()).isFalse();
        assertThatThrownBy(() -> pending.get(1, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(pending::get).isInstanceOf(InterruptedException.class);
        pending.cancel();
        assertThatThrownBy(pending::get).isInstanceOf(CancellationException.class);
        assertThat(tasks.withCancel(() -> null).get()).isNull();
    }

    @Test
    void ourOwnWaitsKeepTheFlagAndThrowUnchecked() {
        var task = tasks.withCancel(Signal::hang);
        Thread.currentThread().interrupt();

        assertThatThrownBy(task::fetch)
                .isInstanceOf(CancellationException.class)
                .hasCauseInstanceOf(InterruptedException.class);
        assertThatThrownBy(() -> task.awaitStopped(LONG)).isInstanceOf(CancellationException.class);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(task.isDone()).isFalse();
    }

    @Test
    void cancelWithoutInterruptLeavesTheBodyUndisturbed() throws Exception {
        AtomicBoolean interrupted = new AtomicBoolean(true);
        var task = tasks.runWithCancel(() -> {
            started.fire();
            interrupted.set(release.awaitIgnoringInterrupts());
        });
        started.await();

        assertThat(task.cancel(false)).isTrue();

        release.fire();
        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(interrupted).isFalse();
    }

    @Test
    void aDeferredTaskStartsItsBodyAndItsLimitOnDemand() throws Exception {
        var waitedFor = tasks.deferred().withTimeout(LONG, () -> 42);
        var startedByHand = tasks.deferred().runWithCancel(started::fire);
        var neverStarted = tasks.deferred().withTimeout(Duration.ofNanos(1), () -> 42);
        tasks.runWithCancel(() -> {}).await();
        assertThat(started.hasFired()).isFalse();
        assertThat(waitedFor.remaining()).isEqualTo(LONG);
        assertThat(neverStarted.isDone()).isFalse();

        startedByHand.start();
        startedByHand.start();
        neverStarted.cancel();

        started.await();
        assertThat(waitedFor.fetch()).isEqualTo(42);
        assertThat(neverStarted.awaitStopped(Duration.ZERO)).isTrue();
    }

    @Test
    void everyObserverSeesTheSameWinnerOfARace() {
        Random random = new Random(11);
        for (int i = 0; i < 2_000; i++) {
            var task = tasks.withTimeout(Duration.ofNanos(random.nextInt(100_000)), () -> "result");
            var future = task.toCompletableFuture();
            LockSupport.parkNanos(random.nextInt(2) * 10_000L);
            boolean cancelWon = task.cancel(true);

            Throwable fetched = catchThrowable(task::fetch);
            Throwable joined = future.handle((value, failure) -> failure).join();

            assertThat(task.isCancelled()).isEqualTo(cancelWon);
            assertThat(future.isCancelled()).isEqualTo(cancelWon);
            assertThat(joined == null).isEqualTo(fetched == null);
            assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        }
        Signal.spinUntil(() -> {
            TaskStats stats = tasks.stats();
            return stats.succeeded() + stats.cancelled() + stats.expired() == 2_000;
        });
    }

    @Test
    void statsCountEachEndingOnce() {
        tasks.runWithin(LONG, () -> {});
        tasks.withCancel(() -> 1).await();
        assertThat(catchThrowable(() -> tasks.within(LONG, () -> Integer.valueOf("x"))))
                .isNotNull();
        assertThat(failureOf(tasks.withCancel(() -> Integer.valueOf("x")))).isNotNull();
        assertThat(failureOf(tasks.withTimeout(Duration.ZERO, () -> 1))).isNotNull();
        tasks.deferred().withCancel(() -> 1).cancel();

        Signal.spinUntil(() -> tasks.stats().running() == 0);
        assertThat(tasks.stats()).isEqualTo(new TaskStats(2, 2, 1, 1, 0, 0, 0, 0));
    }

    @Test
    void runningListsCallsOnTheCallersThreadToo() {
        List<RunningTask> seen = tasks.named("report").within(LONG, () -> {
            Signal.spinUntil(() -> !tasks.running().isEmpty());
            return tasks.running();
        });

        assertThat(seen).singleElement().satisfies(task -> {
            assertThat(task.name()).isEqualTo("report");
            assertThat(task.age().plus(task.remaining())).isEqualTo(LONG);
        });
        assertThat(tasks.running()).isEmpty();
    }
}
