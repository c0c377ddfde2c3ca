package dev.extrafun.task;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.testing.Signal;
import dev.extrafun.testing.Warnings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TaskContextTest extends RunnerTestBase {

    @RegisterExtension
    final Warnings warnings = new Warnings(CancelHook.class);

    @Test
    void isHarmlessOutsideATask() {
        TaskContext context = TaskContext.current();
        context.checkpoint();
        context.commit();
        context.onCancel(started::fire).close();

        assertThat(context.isCancelled()).isFalse();
        assertThat(context.remaining()).isEmpty();
        assertThat(started.hasFired()).isFalse();
    }

    @Test
    void aHookEndsASocketReadThatNoInterruptWould() throws Exception {
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = new Socket(silent.getInetAddress(), silent.getLocalPort())) {
            socket.setSoTimeout(30_000);
            assertThatThrownBy(() -> tasks.within(AFTER_START, () -> {
                        try (Registration hook = TaskContext.current().onCancel(socket)) {
                            return socket.getInputStream().read();
                        }
                    }))
                    .isInstanceOf(DeadlineExceededException.class)
                    .hasCauseInstanceOf(SocketException.class);
        }
    }

    @Test
    void onlyHooksInPlaceAtTheStopRunAndAFailingOneHindersNoOther() throws Exception {
        AtomicInteger removed = new AtomicInteger();
        tasks.within(LONG, () -> TaskContext.current().onCancel(removed::incrementAndGet));
        var task = tasks.runWithCancel(() -> {
            TaskContext context = TaskContext.current();
            context.onCancel(removed::incrementAndGet).close();
            context.onCancel(() -> {
                throw new IOException("expected by the test");
            });
            try (Registration closedByTheInterrupt = context.onCancel(release::fire)) {
                startAndHang();
            }
        });
        started.await();

        task.cancel();

        release.await();
        assertThat(removed).hasValue(0);
        Signal.spinUntil(() -> warnings.messages.stream().anyMatch(message -> message.contains("cancel hook")));
    }

    @Test
    void aCancelRunsTheHookOfACallNestedInTheTask() throws Exception {
        CompletableFuture<String> hook = new CompletableFuture<>();
        var task = tasks.withCancel(() -> tasks.within(LONG, () -> {
            TaskContext.current().onCancel(() -> hook.complete("ran"));
            started.fire();
            return release.awaitIgnoringInterrupts();
        }));
        started.await();

        task.cancel();

        assertThat(hook).succeedsWithin(Signal.PATIENCE).isEqualTo("ran");
    }

    @Test
    void aHookAddedAfterTheStopRunsAtOnce() {
        AtomicReference<Thread> ranOn = new AtomicReference<>();
        assertThatThrownBy(() -> tasks.runWithin(SHORT, () -> {
                    awaitInterruptFlag();
                    TaskContext.current().onCancel(() -> ranOn.set(Thread.currentThread()));
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(ranOn).hasValue(Thread.currentThread());
    }

    @Test
    void aCommittedBodyIsNotStopped() throws Exception {
        var task = tasks.withTimeout(AFTER_START, () -> {
            TaskContext.current().onCancel(release::fire);
            TaskContext.current().commit();
            started.fire();
            return release.awaitIgnoringInterrupts();
        });
        started.await();

        assertThat(task.cancel(true)).isFalse();
        assertThat(failureOf(tasks.withTimeout(AFTER_START, Signal::hang))).isNotNull();

        assertThat(task.isDone()).isFalse();
        release.fire();
        assertThat(task.fetch()).as("interrupted").isFalse();
    }

    @Test
    void commitThrowsOnceExpiredAndTakesBackTheInterrupt() {
        AtomicBoolean interruptedInRollback = new AtomicBoolean(true);
        assertThatThrownBy(() -> tasks.runWithin(SHORT, () -> {
                    awaitInterruptFlag();
                    try {
                        TaskContext.current().commit();
                        started.fire();
                    } finally {
                        interruptedInRollback.set(Thread.currentThread().isInterrupted());
                    }
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(started.hasFired()).isFalse();
        assertThat(interruptedInRollback).isFalse();
    }

    @Test
    void anOuterLimitWaitsForACommittedInnerCall() {
        List<Boolean> interrupted = new ArrayList<>();
        assertThatThrownBy(() -> tasks.runWithin(AFTER_START, () -> {
                    interrupted.add(tasks.within(LONG, () -> {
                        TaskContext.current().commit();
                        Signal.spinUntil(() -> tasks.stats().overdue() == 1);
                        TaskContext.current().checkpoint();
                        return Thread.currentThread().isInterrupted();
                    }));
                    interrupted.add(Thread.currentThread().isInterrupted());
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(interrupted).containsExactly(false, true);
    }

    @Test
    void commitRefusesAContextThatIsNotCurrent() {
        TaskContext stale = tasks.within(LONG, TaskContext::current);
        assertThatIllegalStateException().isThrownBy(stale::commit).withMessageContaining("TaskContext.current()");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aShieldHoldsBackOurInterruptAndDeliversItAfterwards(boolean expiredBefore) {
        List<Boolean> seen = new ArrayList<>();
        assertThatThrownBy(() -> tasks.runWithin(AFTER_START, () -> {
                    if (expiredBefore) {
                        awaitInterruptFlag();
                    }
                    Tasks.runShielded(() -> {
                        Signal.spinUntil(() -> tasks.stats().overdue() == 1);
                        seen.add(Thread.currentThread().isInterrupted());
                        seen.add(TaskContext.current().isCancelled());
                    });
                    seen.add(Thread.currentThread().isInterrupted());
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(seen).containsExactly(false, false, true);
    }

    @Test
    void aShieldPutsBackSomeoneElsesInterrupt() {
        Thread.currentThread().interrupt();
        assertThat(Tasks.shielded(Thread::interrupted)).isFalse();
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aLimitInsideAShieldWorks() {
        assertThatThrownBy(() -> Tasks.runShielded(() -> tasks.runWithin(SHORT, Signal::hang)))
                .isInstanceOf(DeadlineExceededException.class);
    }
}
