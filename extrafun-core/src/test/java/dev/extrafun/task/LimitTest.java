package dev.extrafun.task;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.task.internal.Limit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The view of a limit that the integrations use. */
class LimitTest {

    private final TaskRunner tasks = TaskRunner.builder().build();
    private final List<Boolean> seen = new ArrayList<>();

    @AfterEach
    void noInterruptIsLeft() {
        tasks.close();
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void thereIsNoneOutsideATask() {
        assertThat(TaskContext.current()).isNotInstanceOf(Limit.class);
    }

    @Test
    void aLimitThatDoesNotInterruptDoesNotCount() {
        expiring(tasks.withoutInterrupt(), () -> {
            seen.add(limit().nextToInterrupt() != null);
            expire();
            seen.add(limit().hasInterrupted());
        });
        assertThat(seen).containsExactly(false, false);
    }

    @Test
    void afterAStopTheNextLimitIsTheOneAround() {
        tasks.runWithin(ofMinutes(1), () -> {
            Limit outer = limit();
            expiring(tasks, () -> {
                expire();
                seen.add(limit().hasInterrupted());
                seen.add(outer.equals(limit().nextToInterrupt()));
                seen.add(outer.hasInterrupted());
            });
        });
        assertThat(seen).containsExactly(true, true, false);
    }

    @Test
    void aHookRunsWhenTheStopInterrupts() throws InterruptedException {
        CountDownLatch closed = new CountDownLatch(1);
        expiring(tasks, () -> {
            limit().onInterrupt(closed::countDown);
            expire();
        });
        assertThat(closed.await(10, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aShieldHoldsAStopBackUntilItIsClosed() {
        expiring(tasks, () -> {
            Scope scope = ScopeStack.ofCurrentThread().innermost();
            try (Limit.Handle shield = limit().shield()) {
                scope.expire();
                seen.add(Thread.currentThread().isInterrupted() || limit().hasInterrupted());
            }
            seen.add(Thread.currentThread().isInterrupted());
        });
        assertThat(seen).containsExactly(false, true);
    }

    @Test
    void aShieldDoesNotRepeatAnInterruptThatWasTaken() {
        expiring(tasks, () -> {
            expire();
            limit().shield().close();
            seen.add(Thread.interrupted());
            limit().shield().close();
            seen.add(limit().hasInterrupted() && Thread.interrupted());
        });
        assertThat(seen).containsExactly(true, false);
    }

    private static void expiring(TaskRunner runner, ThrowingRunnable<RuntimeException> body) {
        assertThatThrownBy(() -> runner.runWithin(ofMinutes(1), body)).isInstanceOf(DeadlineExceededException.class);
    }

    private static void expire() {
        ScopeStack.ofCurrentThread().innermost().expire();
    }

    private static Limit limit() {
        return (Limit) TaskContext.current();
    }
}
