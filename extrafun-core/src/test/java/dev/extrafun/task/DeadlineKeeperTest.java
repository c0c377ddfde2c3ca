package dev.extrafun.task;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.extrafun.testing.Signal;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.nio.channels.spi.AbstractInterruptibleChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DeadlineKeeperTest extends RunnerTestBase {

    private static Thread keeperThread() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("extrafun-deadlines"))
                .findFirst()
                .orElseThrow();
    }

    private void assertDeadlinesFire() {
        var future = tasks.withTimeout(SHORT, Signal::hang).toCompletableFuture();
        assertThat(future)
                .failsWithin(ofSeconds(20))
                .withThrowableThat()
                .withCauseInstanceOf(DeadlineExceededException.class);
        assertThatThrownBy(() -> tasks.runWithin(SHORT, Signal::hang)).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void deadlinesFireWithTheCommonPoolAndAllWorkersBusy() {
        TaskRunner full = runner(TaskRunner.builder().maxConcurrency(2));
        for (int i = 0; i <= ForkJoinPool.getCommonPoolParallelism() + 2; i++) {
            ForkJoinPool.commonPool().execute(release::awaitIgnoringInterrupts);
            var unused = full.withCancel(release::awaitIgnoringInterrupts);
        }

        assertThat(failureOf(full.withTimeout(SHORT, () -> 1))).isInstanceOf(DeadlineExceededException.class);
        assertDeadlinesFire();
    }

    @Test
    void blockingHooksAndCallbacksDelayNeitherDeadlinesNorEachOther() throws Exception {
        CountDownLatch blocked = new CountDownLatch(40);
        Runnable block = () -> {
            blocked.countDown();
            release.awaitIgnoringInterrupts();
        };
        for (int i = 0; i < 20; i++) {
            var task = tasks.runWithTimeout(ofSeconds(1), () -> {
                TaskContext.current().onCancel(block::run);
                Signal.hang();
            });
            var unused = task.toCompletableFuture().whenComplete((value, failure) -> block.run());
        }

        assertThat(blocked.await(20, TimeUnit.SECONDS)).isTrue();
        assertDeadlinesFire();
    }

    /** On Java 21 and later, a virtual thread that gets no carrier can hold or block any of these for as long. */
    @Test
    void anExpiryWaitsForNoLockThatOtherThreadsCanTake() throws Exception {
        WorkerPool pool = new WorkerPool("locked", new WorkerPool.Limits(1, 1, 0), new DaemonThreads("locked"), null);
        TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));
        Field lockOfPool = WorkerPool.class.getDeclaredField("lock");
        lockOfPool.setAccessible(true);
        DelegatingLock lock = (DelegatingLock) lockOfPool.get(pool);
        WorkerTask.create(pool, options, null, release::awaitIgnoringInterrupts, false)
                .start();
        WorkerTask<Object> queued = WorkerTask.create(pool, options, AFTER_START, () -> null, true);
        queued.start();

        lock.lock();
        try {
            synchronized (queued) {
                assertThat(queued.toCompletableFuture())
                        .failsWithin(Signal.PATIENCE)
                        .withThrowableThat()
                        .withCauseInstanceOf(DeadlineExceededException.class);
                assertDeadlinesFire();
            }
        } finally {
            lock.unlock();
        }

        assertThat(queued.hasStopped()).isTrue();
        assertThat(pool.queued()).isZero();
    }

    @Test
    void threadsAddedForBlockedHooksGoAwayUnderSteadyTraffic() throws Exception {
        CountDownLatch blocked = new CountDownLatch(40);
        for (int i = 0; i < 40; i++) {
            OffloadPool.CALLBACKS.execute(() -> {
                blocked.countDown();
                release.awaitIgnoringInterrupts();
            });
        }
        assertThat(blocked.await(20, TimeUnit.SECONDS)).isTrue();

        release.fire();

        await().atMost(Signal.PATIENCE).pollInterval(Duration.ofMillis(10)).until(() -> {
            OffloadPool.CALLBACKS.execute(() -> {});
            return Thread.getAllStackTraces().keySet().stream()
                            .filter(thread -> thread.getName().startsWith("extrafun-callbacks"))
                            .count()
                    < 10;
        });
    }

    @Test
    void aChannelThatBlocksWhenInterruptedDelaysNoOtherDeadline() throws Exception {
        class SlowToClose extends AbstractInterruptibleChannel {
            void read() {
                begin();
                release.awaitIgnoringInterrupts();
            }

            @Override
            protected void implCloseChannel() {
                started.fire();
                release.awaitIgnoringInterrupts();
            }
        }
        var unused = tasks.runWithTimeout(AFTER_START, new SlowToClose()::read);
        started.await();

        assertDeadlinesFire();
    }

    @Test
    void instantTasksWithALongLimitLeaveNothingBehind() {
        List<WeakReference<Object>> references = new ArrayList<>();
        for (int batch = 0; batch < 100; batch++) {
            runBatch(references);
        }

        assertThat(references).hasSize(200_000);
        await().atMost(Signal.PATIENCE).until(() -> {
            System.gc();
            return references.stream().allMatch(reference -> reference.refersTo(null));
        });
    }

    private void runBatch(List<WeakReference<Object>> references) {
        var batch = IntStream.range(0, 1_000)
                .mapToObj(i -> tasks.withTimeout(LONG, Object::new))
                .toList();
        for (var task : batch) {
            references.add(new WeakReference<>(task));
            references.add(new WeakReference<>(task.fetch()));
        }
    }

    @Test
    void workThatReachedTheHeapLeavesItWhenItEnds() {
        var task = tasks.withTimeout(LONG, release::awaitIgnoringInterrupts);
        tasks.runWithin(
                LONG,
                () -> Signal.spinUntil(() -> DeadlineKeeper.INSTANCE.watched().size() == 2));
        release.fire();
        task.await();

        await().atMost(Signal.PATIENCE)
                .until(() -> DeadlineKeeper.INSTANCE.watched().isEmpty());
    }

    @Test
    void theKeeperSleepsWhenIdleAndWakesForAnEarlierDeadline() {
        var unused = tasks.withTimeout(LONG, release::awaitIgnoringInterrupts);

        awaitAsleep(keeperThread());
        assertDeadlinesFire();

        awaitAsleep(keeperThread());
    }

    @Test
    void theKeeperSleepsWhenNoDeadlineIsLeft() {
        tasks.withTimeout(LONG, () -> 1).await();

        awaitAsleep(keeperThread());
    }

    @Test
    void closingOneRunnerLeavesTheKeeperToTheOthers() {
        var unused = tasks.withTimeout(LONG, release::awaitIgnoringInterrupts);
        Thread keeper = keeperThread();

        TaskRunner.builder().build().close();

        assertDeadlinesFire();
        assertThat(keeperThread()).isSameAs(keeper);
    }

    @Test
    void theHeapAgreesWithASortedList() {
        Random random = new Random(3);
        DeadlineHeap heap = new DeadlineHeap();
        List<Scope> expected = new ArrayList<>();
        TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));
        WorkerPool pool = new WorkerPool("unused", new WorkerPool.Limits(1, 0, 0), Thread::new, null);
        for (int step = 0; step < 4_000; step++) {
            if (expected.isEmpty() || random.nextInt(4) < (step < 2_000 ? 3 : 1)) {
                Scope scope = WorkerTask.create(pool, options, LONG, () -> 1, false);
                scope.deadline = random.nextInt(5_000);
                heap.add(scope);
                expected.add(scope);
            } else {
                Scope leaving = random.nextBoolean() ? heap.earliest() : expected.get(random.nextInt(expected.size()));
                heap.remove(leaving);
                heap.remove(leaving);
                expected.remove(leaving);
            }
            assertThat(Optional.ofNullable(heap.earliest()).map(scope -> scope.deadline))
                    .isEqualTo(expected.stream().map(scope -> scope.deadline).min(Long::compare));
        }
        assertThat(heap.toList()).containsExactlyInAnyOrderElementsOf(expected);
    }
}
