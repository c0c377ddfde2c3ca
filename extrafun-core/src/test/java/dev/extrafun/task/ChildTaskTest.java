package dev.extrafun.task;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.testing.Signal;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class ChildTaskTest extends RunnerTestBase {

    private final List<CancellableTask<?>> children = new CopyOnWriteArrayList<>();

    private CancellableTask<?> startChild(TaskRunner runner) {
        var child = runner.withCancel(Signal::hang);
        children.add(child);
        return child;
    }

    @Test
    void aCancelledParentStopsItsChildAndNotItsDetachedChild() throws Exception {
        var parent = tasks.runWithCancel(() -> {
            children.add(tasks.withCancel(Signal::hang));
            children.add(tasks.detached().withCancel(release::awaitIgnoringInterrupts));
            startAndHang();
        });
        started.await();

        parent.cancel();

        assertThat(children.get(0).isCancelled()).isTrue();
        assertThat(children.get(0).awaitStopped(ofSeconds(20))).isTrue();
        release.fire();
        assertThat(children.get(1).fetch()).as("interrupted").isEqualTo(false);
    }

    @Test
    void anExpiredCallExpiresTheTasksItStartedOnAnyRunner() {
        TaskRunner other = runner(TaskRunner.builder());
        assertThatThrownBy(() -> tasks.named("request")
                        .runWithin(SHORT, () -> startChild(other).await()))
                .isInstanceOf(DeadlineExceededException.class);

        assertThat(failureOf(children.get(0)))
                .isInstanceOf(DeadlineExceededException.class)
                .hasMessageStartingWith("'request'");
    }

    @Test
    void theChildOfAFinishedParentIsOnItsOwn() {
        TimeoutTask<Boolean> child =
                tasks.within(AFTER_START, () -> tasks.withTimeout(LONG, release::awaitIgnoringInterrupts));
        assertThat(failureOf(tasks.withTimeout(AFTER_START, Signal::hang))).isNotNull();

        assertThat(child.remaining()).isGreaterThan(ofMinutes(50));
        release.fire();
        assertThat(child.fetch()).as("interrupted").isFalse();
    }

    @Test
    void aTaskStartedInsideAFinishedInnerCallStillBelongsToTheOuterTask() throws Exception {
        var parent = tasks.runWithCancel(() -> {
            tasks.runWithin(LONG, () -> children.add(tasks.withCancel(Signal::hang)));
            startAndHang();
        });
        started.await();

        parent.cancel();

        assertThat(children.get(0).isCancelled()).isTrue();
    }

    @Test
    void aCancelSurfacesFromAnInnerCallAsCancellation() throws Exception {
        CompletableFuture<Throwable> seen = new CompletableFuture<>();
        var parent =
                tasks.withCancel(() -> seen.complete(catchThrowable(() -> tasks.runWithin(LONG, this::startAndHang))));
        started.await();

        parent.cancel("no longer needed");

        assertThat(seen.get(30, TimeUnit.SECONDS))
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining("no longer needed")
                .hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void withOneWorkerAParentThatWaitsForItsChildEndsByItsLimit() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1));
        var parent = single.withoutInterrupt()
                .runWithTimeout(
                        AFTER_START, () -> single.runWithCancel(started::fire).await());

        assertThat(failureOf(parent)).isInstanceOf(DeadlineExceededException.class);

        assertThat(parent.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(single.withCancel(() -> "free again").fetch()).isEqualTo("free again");
        assertThat(started.hasFired()).isFalse();
    }

    @Test
    void aCancelReachesEveryGeneration() throws Exception {
        var root = tasks.runWithCancel(() -> descend(100));
        started.await();

        root.cancel();

        Signal.spinUntil(() -> tasks.stats().running() == 0);
        assertThat(tasks.stats().cancelled()).isEqualTo(101);
    }

    private void descend(int generations) throws InterruptedException {
        if (generations == 0) {
            startAndHang();
        }
        tasks.runWithCancel(() -> descend(generations - 1)).await();
    }
}
