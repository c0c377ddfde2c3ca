package dev.extrafun.task;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import dev.extrafun.testing.Signal;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;

/** Gives each test its own runners, and checks that no interrupt is left on the test's thread. */
abstract class RunnerTestBase {

    static final Duration SHORT = ofMillis(30);

    /** Long enough for a worker to reach its body first. */
    static final Duration AFTER_START = ofMillis(500);

    static final Duration LONG = ofHours(1);

    private final List<TaskRunner> opened = new ArrayList<>();

    final TaskRunner tasks = runner(TaskRunner.builder());
    final Signal started = new Signal();
    final Signal release = new Signal();

    final TaskRunner runner(TaskRunner.Builder builder) {
        TaskRunner runner = builder.recordStats().build();
        opened.add(runner);
        return runner;
    }

    final Object startAndHang() throws InterruptedException {
        started.fire();
        return Signal.hang();
    }

    static Throwable failureOf(CancellableTask<?> task) {
        return assertThatExceptionOfType(TaskFailedException.class)
                .isThrownBy(task::await)
                .actual()
                .getCause();
    }

    static void awaitInterruptFlag() {
        Signal.spinUntil(() -> Thread.currentThread().isInterrupted());
    }

    /** Returns once the thread has used no processor time for a while, which one that spins or polls never does. */
    @SuppressWarnings("deprecation") // threadId needs Java 19
    static void awaitAsleep(Thread thread) {
        AtomicLong used = new AtomicLong(-1);
        await().pollInterval(ofMillis(200)).atMost(Signal.PATIENCE).until(() -> {
            long now = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
            return used.getAndSet(now) == now;
        });
        assertThat(thread.getState()).isEqualTo(Thread.State.TIMED_WAITING);
    }

    @AfterEach
    void closeRunners() {
        boolean interrupted = Thread.interrupted();
        release.fire();
        opened.forEach(runner -> runner.asExecutorService().shutdownNow());
        opened.forEach(TaskRunner::close);
        assertThat(interrupted).as("interrupt left on the calling thread").isFalse();
    }
}
