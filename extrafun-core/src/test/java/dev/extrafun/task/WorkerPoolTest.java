package dev.extrafun.task;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WorkerPoolTest extends RunnerTestBase {

    private TaskRunner occupied(int queueCapacity) throws InterruptedException {
        TaskRunner single =
                runner(TaskRunner.builder().name("single").maxConcurrency(1).queueCapacity(queueCapacity));
        var unused = single.runWithCancel(() -> {
            started.fire();
            release.await();
        });
        started.await();
        return single;
    }

    @Test
    void aFullQueueRejectsAtOnce() throws Exception {
        TaskRunner single = occupied(1);
        var queued = single.withCancel(() -> 1);
        var deferred = single.deferred().withCancel(() -> 3);

        assertThatThrownBy(() -> single.withCancel(() -> 2))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContainingAll("'single' is full", "queue-capacity");
        assertThat(failureOf(deferred))
                .isInstanceOf(CancellationException.class)
                .hasMessageContaining("is full");

        assertThat(deferred.awaitStopped(Duration.ZERO)).isTrue();
        assertThat(single.stats()).isEqualTo(new TaskStats(0, 0, 0, 0, 2, 1, 1, 0));
        release.fire();
        assertThat(queued.fetch()).isOne();
    }

    @Test
    void aCallOnAWorkerIsRejectedLikeATask() throws Exception {
        TaskRunner full = occupied(0).onWorker();

        assertThatThrownBy(() -> full.within(LONG, () -> 1)).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> full.withinStage(LONG, CompletableFuture<Integer>::new))
                .isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void waitingForADeferredTaskToStopStartsIt() {
        var deferred = tasks.deferred().withCancel(() -> 1);

        assertThat(deferred.awaitStopped(Signal.PATIENCE)).isTrue();
    }

    @Test
    void askingForADeferredTasksFutureStartsIt() {
        var deferred = tasks.deferred().withCancel(() -> 1);

        assertThat(deferred.toCompletableFuture())
                .succeedsWithin(Signal.PATIENCE)
                .isEqualTo(1);
    }

    @Test
    void workThatIsStoppedAfterAWorkerTookItNeverStarts() throws Exception {
        TaskRunner delayed = runner(TaskRunner.builder().decorator(body -> () -> {
            started.fire();
            release.awaitIgnoringInterrupts();
            body.run();
        }));
        AtomicBoolean ran = new AtomicBoolean();
        var task = delayed.runWithCancel(() -> ran.set(true));
        started.await();

        task.cancel();
        release.fire();

        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(ran).isFalse();
    }

    @Test
    void workThatExpiresInTheQueueNeverStartsAndMakesRoom() throws Exception {
        TaskRunner single = occupied(1);
        AtomicBoolean ran = new AtomicBoolean();
        var expiring = single.runWithTimeout(SHORT, () -> ran.set(true));

        assertThat(expiring.awaitStopped(Signal.PATIENCE)).isTrue();

        var next = single.withCancel(() -> "next");
        release.fire();
        assertThat(next.fetch()).isEqualTo("next");
        assertThat(ran).isFalse();
    }

    @Test
    void tasksLeaveTheQueueFromAnyPlaceAndTheRestKeepTheirOrder() throws Exception {
        TaskRunner single = occupied(10);
        List<Integer> ran = new CopyOnWriteArrayList<>();
        var queued = IntStream.range(0, 6)
                .mapToObj(i -> single.withCancel(() -> ran.add(i)))
                .toList();

        Stream.of(0, 2, 5).forEach(i -> queued.get(i).cancel());
        var last = single.withCancel(() -> ran.add(6));
        release.fire();

        last.await();
        assertThat(ran).containsExactly(1, 3, 4, 6);
    }

    @Test
    void aCallerThatWaitsForEachTaskIsNeverRejected() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1).queueCapacity(0));
        for (int i = 0; i < 5_000; i++) {
            assertThat(single.withCancel(() -> 1).fetch()).isOne();
        }
    }

    @Test
    void blockedBodiesGetAWorkerEachUpToTheLimit() throws Exception {
        TaskRunner limited = runner(TaskRunner.builder().maxConcurrency(20));
        CountDownLatch running = new CountDownLatch(20);
        var all = IntStream.range(0, 25)
                .mapToObj(i -> limited.runWithCancel(() -> {
                    running.countDown();
                    release.await();
                }))
                .toList();

        assertThat(running.await(30, TimeUnit.SECONDS)).isTrue();

        assertThat(limited.stats())
                .extracting(TaskStats::running, TaskStats::queued)
                .containsExactly(20, 5);
        release.fire();
        all.forEach(CancellableTask::await);
    }

    @Test
    void noInterruptReachesAWorkersNextTask() {
        TaskRunner single = runner(TaskRunner.builder().maxConcurrency(1));
        var expired = single.runWithTimeout(AFTER_START, RunnerTestBase::awaitInterruptFlag);
        var selfInterrupting = single.withCancel(() -> {
            boolean inherited = Thread.interrupted();
            Thread.currentThread().interrupt();
            return inherited;
        });

        assertThat(single.withCancel(Thread::interrupted).fetch()).isFalse();
        assertThat(selfInterrupting.fetch()).isFalse();
        assertThat(failureOf(expired)).isInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void workersInheritNoThreadLocals() {
        ThreadLocal<String> user = new InheritableThreadLocal<>();
        user.set("first caller");
        assertThat(tasks.withCancel(user::get).fetch()).isNull();
        user.remove();
    }

    @Test
    void aDecoratorIsAppliedOnSubmissionAndRunsOnTheWorker() {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        TaskRunner decorated = runner(TaskRunner.builder().decorator(body -> {
            threads.add(Thread.currentThread());
            return () -> {
                body.run();
                threads.add(Thread.currentThread());
                throw new IllegalStateException("expected by the test: too late to spoil the result");
            };
        }));

        Thread worker = decorated.withCancel(Thread::currentThread).fetch();

        assertThat(threads).containsExactly(Thread.currentThread(), worker);
    }

    @Test
    void aBrokenDecoratorFailsTheTask() {
        TaskRunner skipping = runner(TaskRunner.builder().decorator(body -> () -> {}));
        TaskRunner throwing = runner(TaskRunner.builder().decorator(body -> () -> Integer.valueOf("x")));

        assertThat(failureOf(skipping.withCancel(() -> 1))).hasMessageContaining("did not run the body");
        assertThat(failureOf(throwing.withCancel(() -> 1))).isInstanceOf(NumberFormatException.class);
    }

    @Test
    void theBuilderNamesTheBadSetting() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TaskRunner.builder().maxConcurrency(0))
                .withMessage("maxConcurrency must be at least 1, but is 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TaskRunner.builder().queueCapacity(-1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TaskRunner.builder().timeout(Duration.ZERO));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TaskRunner.builder().shutdownGrace(ofSeconds(-1)));
    }

    @Test
    void noTaskIsLeftWaitingForAThreadThatCouldNotStart() throws Exception {
        ThreadFactory exhausted = worker -> {
            started.fire();
            release.awaitIgnoringInterrupts();
            throw new OutOfMemoryError("unable to create native thread");
        };
        WorkerPool pool = new WorkerPool("starved", new WorkerPool.Limits(2, 10, 0), exhausted, null);
        TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));
        var first = tasks.runWithCancel(WorkerTask.create(pool, options, null, () -> 1, false)::start);
        started.await();
        WorkerTask<Integer> second = WorkerTask.create(pool, options, null, () -> 2, false);
        second.start();

        release.fire();

        assertThat(failureOf(first)).isInstanceOf(RejectedExecutionException.class);
        assertThat(second.isCancelled()).isTrue();
        assertThat(failureOf(second)).hasMessageContaining("could not start a thread");
    }
}
