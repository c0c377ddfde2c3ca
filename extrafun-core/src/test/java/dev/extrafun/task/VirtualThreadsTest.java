package dev.extrafun.task;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.testing.Signal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

class VirtualThreadsTest extends RunnerTestBase {

    private TaskRunner virtual() {
        return runner(TaskRunner.builder().virtualThreads(true).maxConcurrency(100_000));
    }

    @Test
    @EnabledForJreRange(max = JRE.JAVA_18)
    void areRefusedOnAnOlderJdk() {
        assertThatIllegalStateException().isThrownBy(this::virtual).withMessageContaining("Java 21");
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aHundredThousandTimedTasksRunAtOnceAndAllExpire() throws Exception {
        TaskRunner runner = virtual();
        int count = 100_000;
        CountDownLatch running = new CountDownLatch(count);
        CountDownLatch allRunning = new CountDownLatch(1);
        var all = IntStream.range(0, count)
                .mapToObj(i -> runner.runWithTimeout(LONG, () -> {
                    running.countDown();
                    allRunning.await();
                    runner.runWithin(ofMillis(100), new CountDownLatch(1)::await);
                }))
                .toList();

        assertThat(running.await(90, TimeUnit.SECONDS)).isTrue();
        assertThat(runner.stats().running()).isEqualTo(count);
        allRunning.countDown();

        assertThat(all).allMatch(task -> failureOf(task) instanceof DeadlineExceededException);
    }

    /**
     * A virtual thread that is next in line for a lock cannot take it while all carriers compute, and holds up every thread
     * behind it. The computing ones wait for the keeper's interrupt, so the keeper must never be among those.
     */
    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void deadlinesFireWhileTasksThatComputeTakeUpEveryCarrier() {
        TaskRunner virtual = runner(TaskRunner.builder().virtualThreads(true).queueCapacity(1_000_000));
        AtomicBoolean neverInterrupted = new AtomicBoolean();
        ThrowingRunnable<RuntimeException> compute = () -> {
            long giveUpAt = System.nanoTime() + Signal.PATIENCE.toNanos() / 2;
            while (!Thread.currentThread().isInterrupted() && !neverInterrupted.get()) {
                neverInterrupted.compareAndSet(false, System.nanoTime() > giveUpAt);
            }
        };

        var submitters = IntStream.range(0, 8)
                .mapToObj(submitter -> tasks.detached().runWithCancel(() -> {
                    for (int round = 0; round < 100 && !neverInterrupted.get(); round++) {
                        var batch = IntStream.range(0, 20)
                                .mapToObj(i -> virtual.runWithTimeout(ofMillis(5), i == 0 ? compute : () -> {}))
                                .toList();
                        batch.forEach(task ->
                                assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue());
                    }
                }))
                .toList();

        submitters.forEach(CancellableTask::await);
        assertThat(neverInterrupted).isFalse();
        assertThat(virtual.stats().expired()).isPositive();
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void aBlockedSocketReadEndsAtTheDeadline() throws Exception {
        TaskRunner runner = virtual();
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
            socket.setSoTimeout(30_000);
            var reader = runner.withCancel(() -> runner.within(AFTER_START, socket.getInputStream()::read));

            assertThat(failureOf(reader))
                    .isInstanceOf(DeadlineExceededException.class)
                    .hasCauseInstanceOf(SocketException.class);
        }
    }
}
