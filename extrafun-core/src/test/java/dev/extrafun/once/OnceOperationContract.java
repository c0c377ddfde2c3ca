package dev.extrafun.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.extrafun.once.Callers.Gate;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every operation promises, in memory and on each store. */
abstract class OnceOperationContract {

    final String name = "charge-" + UUID.randomUUID();
    final AtomicInteger runs = new AtomicInteger();
    private final List<OnceRunner> runners = new ArrayList<>();
    OnceRunner runner;
    OnceOperation<String> once;

    abstract OnceRunner.Builder builder();

    abstract OnceOperation<String> define(OnceRunner.OperationBuilder operation);

    final OnceRunner newRunner(UnaryOperator<OnceRunner.Builder> settings) {
        OnceRunner built = settings.apply(builder().recordCounts(true).maxWait(Callers.PATIENCE))
                .build();
        runners.add(built);
        return built;
    }

    final OnceOperation<String> newOperation(UnaryOperator<OnceRunner.Builder> settings) {
        return define(newRunner(settings).operation(name));
    }

    final String work() {
        return "run " + runs.incrementAndGet();
    }

    @BeforeEach
    final void defineOperation() {
        runner = newRunner(settings -> settings);
        once = define(runner.operation(name));
    }

    @AfterEach
    final void closeRunners() {
        runners.forEach(OnceRunner::close);
    }

    @Test
    void sixtyFourThreadsOnOneKeyRunItOnce() throws Exception {
        List<String> results = race(
                64,
                i -> () -> once.call("key", () -> {
                    until(() -> once.counts().waits() == 63);
                    return work();
                }));

        assertThat(results).hasSize(64).containsOnly("run 1");
        assertThat(once.counts()).isEqualTo(new OnceCounts(1, 63, 63, 0));
    }

    @Test
    void anOperationsOwnMaxWaitReplacesTheRunners() throws Exception {
        OnceOperation<String> hasty = define(runner.operation(name + "-hasty").maxWait(Duration.ofMillis(7)));
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> hasty.call(() -> gate.holdThenReturn("first")));

        assertThatThrownBy(() -> hasty.call(this::work))
                .isInstanceOf(OnceInProgressException.class)
                .hasMessageContaining("max-wait (7ms)");
        gate.open();
        assertThat(resultOf(holder)).isEqualTo("first");
    }

    @Test
    void nullIsAResult() {
        assertThat(once.call(() -> null)).isNull();
        assertThat(once.call(this::work)).isNull();
    }

    @Test
    void aFailureReachesItsCallerAndFreesTheKey() {
        IOException checked = new IOException("declined");
        Error error = new StackOverflowError();

        assertThatThrownBy(() -> once.call("key", 1, () -> {
                    throw checked;
                }))
                .isSameAs(checked);
        assertThatThrownBy(() -> once.call("key", 2, () -> {
                    throw error;
                }))
                .isSameAs(error);

        assertThat(once.call("key", 3, this::work)).isEqualTo("run 1");
    }

    @Test
    void oneWaiterRunsAfterTheHolderFails() throws Exception {
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> once.call("key", () -> gate.holdThenThrow(new ArithmeticException())));
        Future<List<String>> waiters = start(() -> race(3, i -> () -> once.call("key", this::work)));
        until(() -> once.counts().waits() == 3);

        gate.open();

        assertThatThrownBy(() -> resultOf(holder)).isInstanceOf(ArithmeticException.class);
        assertThat(resultOf(waiters)).containsExactly("run 1", "run 1", "run 1");
    }

    @Test
    void aWaiterGetsAResultThatHasATtl() throws Exception {
        OnceOperation<String> hourly = define(runner.operation(name + "-hourly").ttl(Duration.ofHours(1)));
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> hourly.call(() -> gate.holdThenReturn("first")));
        Future<String> waiter = start(() -> hourly.call(this::work));
        until(() -> hourly.counts().waits() == 1);

        gate.open();

        assertThat(List.of(resultOf(holder), resultOf(waiter))).containsOnly("first");
    }

    @Test
    void aWaiterGivesUpAfterMaxWaitWhileOtherKeysRun() throws Exception {
        OnceOperation<String> impatient = newOperation(settings -> settings.maxWait(Duration.ofMillis(20)));
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> impatient.call("secret", () -> gate.holdThenReturn("first")));

        assertThatThrownBy(() -> impatient.call("secret", this::work))
                .isInstanceOfSatisfying(
                        OnceInProgressException.class, e -> assertThat(e.name()).isEqualTo(name))
                .hasMessageContainingAll(name, "max-wait (20ms)")
                .hasMessageNotContaining("secret");
        assertThat(impatient.call("other", this::work)).isEqualTo("run 1");

        gate.open();
        assertThat(resultOf(holder)).isEqualTo("first");
    }

    @Test
    void aWaiterLeavesAtItsDeadlineOrInterrupt() throws Exception {
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> once.call("key", () -> gate.holdThenReturn("first")));

        assertThatThrownBy(() -> Tasks.within(Duration.ofMillis(50), () -> once.call("key", this::work)))
                .isInstanceOf(DeadlineExceededException.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> once.call("key", this::work))
                .isInstanceOf(OnceInProgressException.class)
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();

        gate.open();
        assertThat(resultOf(holder)).isEqualTo("first");
    }

    @Test
    void reenteringAKeyThrows() {
        assertThatIllegalStateException()
                .isThrownBy(() -> once.call("key", () -> once.call("key", this::work)))
                .withMessageContaining("already holds");

        assertThat(once.call("key", () -> once.call("inner", this::work))).isEqualTo("run 1");
    }

    @Test
    void aSuccessJustAfterTheDeadlineIsWhatTheRetryGets() {
        // A claim that outlasts the limit starts no body, so the limit doubles until one has started.
        for (long millis = 200; runs.get() == 0; millis *= 2) {
            Duration limit = Duration.ofMillis(millis);
            assertThatThrownBy(() -> Tasks.within(
                            limit,
                            () -> once.call("key", () -> {
                                while (!Thread.currentThread().isInterrupted()) {
                                    LockSupport.parkNanos(1_000_000);
                                }
                                return work();
                            })))
                    .isInstanceOf(DeadlineExceededException.class);
        }

        assertThat(once.call("key", this::work)).isEqualTo("run 1");
    }

    @Test
    void anotherFingerprintIsRefusedWhileRunningAndAfterwards() throws Exception {
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> once.call("secret", 10, () -> gate.holdThenReturn("first")));
        assertThatThrownBy(() -> once.call("secret", 11, this::work)).isInstanceOf(OnceMismatchException.class);
        gate.open();
        resultOf(holder);

        assertThatThrownBy(() -> once.call("secret", null, this::work))
                .isInstanceOfSatisfying(
                        OnceMismatchException.class, e -> assertThat(e.name()).isEqualTo(name))
                .hasMessageContaining(name)
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> once.callAsync("secret", 11, CompletableFuture<String>::new))
                .isInstanceOf(OnceMismatchException.class);
        assertThat(once.call("secret", new BigDecimal("10.00"), this::work)).isEqualTo("first");
        assertThat(once.counts().mismatches()).isEqualTo(3);
    }

    @Test
    void aFingerprintOnOneSideOnlyIsNotCompared() {
        once.call("without", this::work);
        once.call("with", 1, this::work);

        assertThat(once.call("without", 1, this::work)).isEqualTo("run 1");
        assertThat(once.call("with", this::work)).isEqualTo("run 2");
    }

    @Test
    void namesAndKeysAreExactAndStayPlainData() {
        String huge = "x".repeat(10_000);
        List<String> texts = List.of(
                "a",
                "A",
                "a ",
                "\u00e1",
                "a\u0301",
                "../x",
                "/",
                "'; DROP TABLE t; --",
                "\"",
                "a\0",
                "{a}",
                "\ud800",
                "\ud801",
                huge + "1",
                huge + "2");

        for (int round = 0; round < 2; round++) {
            int expected = 0;
            for (String text : texts) {
                assertThat(once.call(text, this::work)).isEqualTo("run " + ++expected);
                assertThat(define(runner.operation(text + name)).call("key", this::work))
                        .isEqualTo("run " + ++expected);
            }
        }
    }

    @Test
    void aNullKeyIsAnError() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> once.call(null, this::work))
                .withMessageContainingAll(name, "null");
        assertThat(runs).hasValue(0);
    }

    @Test
    void forgettingAKeyRunsItAgain() {
        once.call(1, this::work);
        once.call(2, this::work);
        once.call(this::work);

        assertThat(runner.forget(name, 1L)).isTrue();
        assertThat(runner.forget(name, 1L)).isFalse();
        assertThat(once.forget(List.of())).isTrue();

        assertThat(once.call(1, this::work)).isEqualTo("run 4");
        assertThat(once.call(2, this::work)).isEqualTo("run 2");
        assertThat(once.call(this::work)).isEqualTo("run 5");
    }

    @Test
    void aRunningKeyCannotBeForgotten() {
        assertThat(once.call("key", () -> "forgot: " + once.forget("key"))).isEqualTo("forgot: false");
        assertThat(once.call("key", this::work)).isEqualTo("forgot: false");
    }

    @Test
    void aKeyRunsAgainAfterItsTtlWithAnyFingerprint() {
        OnceOperation<String> brief = define(runner.operation(name + "-brief").ttl(Duration.ofMillis(50)));
        OnceOperation<String> lasting =
                define(runner.operation(name + "-lasting").ttl(Duration.ofSeconds(Long.MAX_VALUE)));
        lasting.call("key", () -> "kept");
        brief.call("key", 1, () -> "first");

        await().atMost(Callers.PATIENCE)
                .ignoreException(OnceMismatchException.class)
                .until(() -> brief.call("key", 2, () -> "second").equals("second"));

        assertThat(lasting.call("key", this::work)).isEqualTo("kept");
    }

    @Test
    void aStageCountsWhenItCompletesAndBlocksNobody() throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        CompletableFuture<String> first = once.callAsync("key", () -> stage);
        CompletableFuture<String> second = once.callAsync("key", () -> CompletableFuture.completedFuture(work()));
        assertThat(second).isNotDone();

        stage.complete("done");

        assertThat(resultOf(first)).isEqualTo("done");
        assertThat(resultOf(second)).isEqualTo("done");
        assertThat(once.call("key", this::work)).isEqualTo("done");
        assertThat(once.counts()).isEqualTo(new OnceCounts(1, 2, 1, 0));
    }

    @Test
    void aFailedStageFreesTheKey() throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        CompletableFuture<String> first = once.callAsync("key", () -> stage);
        CompletableFuture<String> follower = once.callAsync("key", CompletableFuture<String>::new);

        stage.completeExceptionally(new IOException());

        assertThatThrownBy(() -> resultOf(first)).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> resultOf(follower)).isInstanceOf(IOException.class);
        assertThat(resultOf(once.callAsync("key", () -> CompletableFuture.completedFuture(work()))))
                .isEqualTo("run 1");
    }

    @Test
    void noCallerCanCancelOrSpoilTheSharedStage() throws Exception {
        CompletableFuture<String> stage = new CompletableFuture<>();
        once.callAsync("key", () -> stage).cancel(true);
        once.callAsync("key", CompletableFuture<String>::new).complete("forged");
        CompletableFuture<String> third = once.callAsync("key", () -> CompletableFuture.completedFuture(work()));

        assertThat(stage.complete("real")).isTrue();

        assertThat(resultOf(third)).isEqualTo("real");
        assertThat(runs).hasValue(0);
    }

    @Test
    void aFollowerOfAStageGivesUpAfterMaxWait() throws Exception {
        OnceOperation<String> impatient = newOperation(settings -> settings.maxWait(Duration.ofMillis(20)));
        CompletableFuture<String> stage = new CompletableFuture<>();
        CompletableFuture<String> first = impatient.callAsync("key", () -> stage);

        CompletableFuture<String> follower = impatient.callAsync("key", CompletableFuture<String>::new);

        assertThatThrownBy(() -> resultOf(follower)).isInstanceOf(OnceInProgressException.class);
        stage.complete("late");
        assertThat(resultOf(first)).isEqualTo("late");
    }

    @Test
    void anAsyncCallerTakesOverFromABodyThatThrowsBeforeItsStage() throws Exception {
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> resultOf(once.callAsync(
                "key", () -> CompletableFuture.completedFuture(gate.holdThenThrow(new ArithmeticException())))));
        Future<String> waiter =
                start(() -> resultOf(once.callAsync("key", () -> CompletableFuture.completedFuture(work()))));
        until(() -> once.counts().waits() == 1);

        gate.open();

        assertThatThrownBy(() -> resultOf(holder)).isInstanceOf(ArithmeticException.class);
        assertThat(resultOf(waiter)).isEqualTo("run 1");
    }
}
