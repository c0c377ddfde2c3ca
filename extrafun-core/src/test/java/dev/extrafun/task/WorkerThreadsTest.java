package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.Signal;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** What a worker's thread is like, and how long it lives. */
class WorkerThreadsTest extends RunnerTestBase {

    private final TaskRunner single = runner(TaskRunner.builder().name("single").maxConcurrency(1));

    @Test
    void aWorkerIsANamedDaemonWithItsBuildersClassLoader() throws Exception {
        Thread current = Thread.currentThread();
        ClassLoader usual = current.getContextClassLoader();
        try (URLClassLoader application = new URLClassLoader(new URL[0], usual)) {
            current.setContextClassLoader(application);
            TaskRunner own = runner(TaskRunner.builder().name("own"));
            current.setContextClassLoader(usual);

            assertThat(own.withCancel(Thread::currentThread).fetch())
                    .extracting(Thread::getName, Thread::isDaemon, Thread::getContextClassLoader)
                    .containsExactly("extrafun-own-1", true, application);
        } finally {
            current.setContextClassLoader(usual);
        }
    }

    @Test
    void anIdleWorkerSleepsAndTakesTheNextTask() {
        Thread worker = single.withCancel(Thread::currentThread).fetch();

        awaitAsleep(worker);

        assertThat(single.withCancel(Thread::currentThread).fetch()).isSameAs(worker);
    }

    @Test
    void aWorkerEndsAfterItsKeepAliveAndAnotherTakesItsPlace() {
        var limits = new WorkerPool.Limits(1, 1, TimeUnit.MILLISECONDS.toNanos(5));
        WorkerPool pool = new WorkerPool("brief", limits, new DaemonThreads("brief"), null);
        TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));

        for (int round = 1; round <= 2; round++) {
            Thread worker = WorkerTask.<Thread>create(pool, options, Signal.PATIENCE, Thread::currentThread, false)
                    .fetch();

            assertThat(worker.getName()).isEqualTo("brief-" + round);
            Signal.spinUntil(() -> !worker.isAlive());
        }
    }

    @Test
    void aStageThatRefusesCallbacksFailsItsTaskAndSparesTheWorker() {
        CompletableFuture<String> hostile = new CompletableFuture<>() {
            @Override
            public CompletableFuture<String> whenComplete(BiConsumer<? super String, ? super Throwable> action) {
                throw new UnsupportedOperationException();
            }
        };

        assertThat(single.onWorker().withinStage(LONG, () -> hostile))
                .failsWithin(Signal.PATIENCE)
                .withThrowableThat()
                .withCauseInstanceOf(UnsupportedOperationException.class);
        assertThat(single.withTimeout(Signal.PATIENCE, () -> 1).fetch()).isOne();
    }

    @Test
    void joiningWaitsForEveryThreadThatWasMade() {
        DaemonThreads factory = new DaemonThreads("joined");
        List<Thread> made = List.of(factory.newThread(release::awaitIgnoringInterrupts), factory.newThread(() -> {}));
        made.forEach(Thread::start);
        Thread joining = Thread.currentThread();
        var unused = tasks.runWithCancel(() -> {
            Signal.spinUntil(() -> joining.getState() == Thread.State.TIMED_WAITING);
            release.fire();
        });

        factory.joinAll(MonotonicClock.now() + Signal.PATIENCE.toNanos());

        assertThat(made).noneMatch(Thread::isAlive);
    }
}
