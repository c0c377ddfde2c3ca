package dev.extrafun.task;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WithinTest extends RunnerTestBase {

    @Test
    void runsOnTheCallingThread() {
        assertThat(Tasks.within(LONG, Thread::currentThread)).isSameAs(Thread.currentThread());
    }

    @Test
    void passesOnACheckedExceptionAsItIs() {
        IOException failure = new IOException();
        assertThatThrownBy(() -> Tasks.runWithin(LONG, () -> {
                    throw failure;
                }))
                .isSameAs(failure);
    }

    @Test
    void aBodyThatSleepsAndThenWritesWritesNothing() {
        List<String> written = new ArrayList<>();

        var expired = assertThatExceptionOfType(DeadlineExceededException.class)
                .isThrownBy(() -> tasks.named("write").runWithin(ofMillis(100), () -> {
                    Thread.sleep(5_000);
                    written.add("late");
                }))
                .withMessage("'write' did not finish within its limit of 100ms")
                .withCauseInstanceOf(InterruptedException.class)
                .actual();

        assertThat(expired.name()).isEqualTo("write");
        assertThat(expired.limit()).isEqualTo(ofMillis(100));
        assertThat(written).isEmpty();
    }

    @Test
    void aBodyThatIgnoresTheInterruptReturnsLateAndFails() {
        assertThatThrownBy(() -> tasks.runWithin(SHORT, RunnerTestBase::awaitInterruptFlag))
                .isInstanceOf(DeadlineExceededException.class)
                .hasNoCause();
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void someoneElsesInterruptStaysVisible() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> tasks.runWithin(
                        SHORT, () -> Signal.spinUntil(() -> tasks.stats().overdue() == 1)))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(Thread.interrupted()).isTrue();

        tasks.runWithin(LONG, Thread.currentThread()::interrupt);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void noInterruptOutlivesACallThatEndsAroundItsDeadline() {
        Random random = new Random(7);
        for (int i = 0; i < 3_000; i++) {
            long work = random.nextInt(200_000);
            try {
                tasks.runWithin(Duration.ofNanos(1 + random.nextInt(100_000)), () -> LockSupport.parkNanos(work));
            } catch (DeadlineExceededException eitherIsRight) {
                // Only the flag matters here.
            }
            assertThat(Thread.interrupted()).isFalse();
        }
        assertThat(tasks.stats().expired()).isPositive();
        assertThat(tasks.stats().overdue()).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, Long.MIN_VALUE})
    void aLimitOfZeroOrLessHasAlreadyExpired(long seconds) {
        assertThatThrownBy(() -> tasks.runWithin(ofSeconds(seconds), started::fire))
                .isInstanceOf(DeadlineExceededException.class);
        var task = tasks.runWithTimeout(ofSeconds(seconds), started::fire);

        assertThat(failureOf(task)).isInstanceOf(DeadlineExceededException.class);
        assertThat(task.awaitStopped(Duration.ZERO)).isTrue();
        assertThat(started.hasFired()).isFalse();
    }

    @Test
    void aHugeLimitSaturates() {
        Duration huge = ChronoUnit.FOREVER.getDuration();
        Callable<Duration> remaining = () -> TaskContext.current().remaining().orElseThrow();

        assertThatCode(() -> assertThat(tasks.within(huge, remaining::call)).isGreaterThan(Duration.ofDays(36_500)))
                .doesNotThrowAnyException();
        assertThat(tasks.withTimeout(huge, remaining).fetch()).isGreaterThan(Duration.ofDays(36_500));
    }

    @Test
    void anEarlierOuterLimitEndsTheInnerCallAndThenTheOuterBody() {
        List<Throwable> seenByOuter = new ArrayList<>();

        assertThatThrownBy(() -> tasks.named("outer").runWithin(AFTER_START, () -> {
                    seenByOuter.add(catchThrowable(() -> tasks.named("inner").runWithin(LONG, Signal::hang)));
                    Signal.hang();
                }))
                .hasMessageStartingWith("'outer'")
                .hasCauseInstanceOf(InterruptedException.class);

        assertThat(seenByOuter.get(0))
                .isInstanceOf(DeadlineExceededException.class)
                .hasMessageStartingWith("'outer'");
    }

    @Test
    void anExpiryIsReportedOnceThroughNestedCalls() {
        assertThatThrownBy(() -> tasks.runWithin(AFTER_START, () -> tasks.runWithin(LONG, Signal::hang)))
                .isInstanceOf(DeadlineExceededException.class)
                .hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void aCancelIsReportedOnceThroughNestedCalls() throws Exception {
        CompletableFuture<Throwable> thrown = new CompletableFuture<>();
        var task = tasks.withCancel(() -> thrown.complete(catchThrowable(
                () -> tasks.within(LONG, () -> tasks.within(LONG, this::startAndHang)))));
        started.await();

        task.cancel();

        assertThat(thrown.get(30, TimeUnit.SECONDS))
                .isInstanceOf(CancellationException.class)
                .hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void anEarlierInnerLimitLeavesTheOuterBodyAlone() {
        String result = tasks.within(LONG, () -> {
            assertThatThrownBy(() -> tasks.named("inner").runWithin(SHORT, Signal::hang))
                    .hasMessageStartingWith("'inner'");
            assertThat(Thread.interrupted()).isFalse();
            return "fallback";
        });
        assertThat(result).isEqualTo("fallback");
    }

    @Test
    void nothingStartsInsideAnExpiredCall() {
        assertThatThrownBy(() -> tasks.runWithin(SHORT, () -> {
                    awaitInterruptFlag();
                    assertThat(tasks.runWithCancel(started::fire).isDone()).isTrue();
                    tasks.runWithin(LONG, started::fire);
                }))
                .isInstanceOf(DeadlineExceededException.class)
                .hasNoCause();
        assertThat(started.hasFired()).isFalse();
    }

    @Test
    void remainingIsTheEarliestLimit() {
        Supplier<Duration> remaining = () -> TaskContext.current().remaining().orElseThrow();
        assertThat(tasks.within(ofMinutes(5), () -> tasks.within(LONG, remaining::get)))
                .isBetween(ofMinutes(4), ofMinutes(5));
        assertThat(tasks.within(LONG, () -> tasks.within(ofMinutes(5), remaining::get)))
                .isBetween(ofMinutes(4), ofMinutes(5));
        assertThat(tasks.within(ofMinutes(5), () -> tasks.detached().within(LONG, remaining::get)))
                .isGreaterThan(ofMinutes(59));
        assertThat(tasks.within(
                        ofMinutes(5), () -> tasks.withCancel(remaining::get).fetch()))
                .isBetween(ofMinutes(4), ofMinutes(5));
        assertThat(tasks.withCancel(() -> TaskContext.current().remaining()).fetch())
                .isEmpty();
    }

    @Test
    void withoutInterruptOnlyACheckpointEndsTheBody() {
        AtomicBoolean interrupted = new AtomicBoolean(true);
        assertThatThrownBy(() -> tasks.withoutInterrupt().runWithin(SHORT, () -> {
                    Signal.spinUntil(() -> tasks.stats().overdue() == 1);
                    interrupted.set(Thread.currentThread().isInterrupted());
                    TaskContext.current().checkpoint();
                    started.fire();
                }))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(interrupted).isFalse();
        assertThat(started.hasFired()).isFalse();
    }

    @Test
    void onAWorkerTheCallerIsReleasedWhileTheBodyGoesOn() {
        assertThatThrownBy(() -> tasks.onWorker().within(AFTER_START, release::awaitIgnoringInterrupts))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(tasks.stats().running()).isOne();
    }

    @Test
    void onAWorkerResultsAndExceptionsAreNotWrapped() {
        IOException failure = new IOException();
        assertThat(tasks.onWorker().within(LONG, Thread::currentThread)).isNotSameAs(Thread.currentThread());
        assertThatThrownBy(() -> tasks.onWorker().runWithin(LONG, () -> {
                    throw failure;
                }))
                .isSameAs(failure);
    }

    @Test
    void onAWorkerInterruptingTheCallerCancelsTheBody() throws Exception {
        Thread caller = Thread.currentThread();
        assertThatThrownBy(() -> tasks.onWorker().runWithin(LONG, () -> {
                    caller.interrupt();
                    try {
                        Signal.hang();
                    } catch (InterruptedException e) {
                        release.fire();
                    }
                }))
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        release.await();
    }
}
