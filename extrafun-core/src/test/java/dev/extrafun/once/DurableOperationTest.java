package dev.extrafun.once;

import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Callers.Gate;
import dev.extrafun.store.JsonCodecException;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What does not depend on the store, seen through a {@link FaultyStore}. */
class DurableOperationTest {

    record Receipt(String id, BigDecimal amount) {}

    record Typed(Map<String, List<Optional<Receipt>>> receipts) {}

    record Chain(Chain next) {}

    record Cards(Map<String, List<String>> byNumber) {}

    /** Like a lazy collection of an entity. */
    private static final class Unloaded extends AbstractList<String> {
        @Override
        public String get(int index) {
            throw new ArithmeticException("not loaded");
        }

        @Override
        public int size() {
            return 1;
        }
    }

    private final FaultyStore store = new FaultyStore(new MemoryStore());
    private final Set<String> failing = store.failing;
    private final List<OnceRunner> runners = new ArrayList<>();
    private final AtomicInteger runs = new AtomicInteger();

    @AfterEach
    void close() {
        failing.clear();
        runners.forEach(OnceRunner::close);
    }

    @Test
    void aResultReplaysWithItsFullGenericType() {
        Type type = Typed.class.getRecordComponents()[0].getGenericType();
        var receipts =
                Map.of("a", List.of(Optional.of(new Receipt("r", new BigDecimal("1.50"))), Optional.<Receipt>empty()));
        node().operation("list").durable(type).call(() -> receipts);

        assertThat(node().operation("list").durable(type).call(Map::of)).isEqualTo(receipts);
    }

    @Test
    void aTypeThatJsonCannotRebuildIsRefusedWhenDefined() {
        assertThatThrownBy(() -> node().operation("any").durable(Object.class)).isInstanceOf(JsonCodecException.class);
    }

    @Test
    void aResultThatNoLongerFitsItsTypeIsAnErrorAndDoesNotRunAgain() {
        node().operation("changed").durable(String.class).call(() -> "text");

        assertThatThrownBy(
                        () -> node().operation("changed").durable(Receipt.class).call(() -> {
                            throw new AssertionError("ran again");
                        }))
                .isInstanceOf(JsonCodecException.class)
                .hasMessageContaining("has already run");
    }

    @Test
    void aResultNestedTooDeeplyIsAnErrorAndDoesNotRunAgain() {
        OnceOperation<Chain> deep = node().operation("deep").durable(Chain.class);
        Chain chain = null;
        for (int i = 0; i < 100_000; i++) {
            chain = new Chain(chain);
        }
        Chain result = chain;

        assertThatThrownBy(() -> deep.call(() -> result)).hasMessageContainingAll("has run", "levels deep");
        assertThatThrownBy(() -> deep.call(() -> null)).hasMessageContaining("has already run");
    }

    @Test
    void aKeyOrFingerprintWithoutAStableFormRunsNothing() {
        OnceOperation<Integer> once = counter(node());

        assertThatIllegalArgumentException().isThrownBy(() -> once.call(new Object(), runs::incrementAndGet));
        assertThatIllegalArgumentException().isThrownBy(() -> once.call(1, new Object(), runs::incrementAndGet));
        assertThat(store.calls).isEmpty();
    }

    @Test
    void theLeaseIsRenewedForAsLongAsTheBodyRuns() throws Exception {
        OnceOperation<Integer> slow = counter(node(settings -> settings.lease(Duration.ofMillis(100))));
        Gate gate = new Gate();
        Future<Integer> holder = gate.enter(() -> slow.call(() -> gate.holdThenReturn(7)));

        failing.add("renew");
        until(() -> store.count("renew") >= 2);
        failing.clear();
        long failed = store.count("renew");
        until(() -> store.count("renew") >= failed + 4);
        gate.open();

        assertThat(resultOf(holder)).isEqualTo(7);
    }

    @Test
    void aHolderThatLostItsLeaseSaysSoAndLeavesItsSuccessorsResult() throws Exception {
        failing.add("renew");
        OnceOperation<Integer> stale = counter(node(settings -> settings.lease(Duration.ofMillis(100))));
        Gate gate = new Gate();
        Future<Integer> holder = gate.enter(() -> stale.call(() -> gate.holdThenReturn(7)));

        assertThat(counter(node()).call(() -> 8)).isEqualTo(8);
        gate.open();

        assertThatThrownBy(() -> resultOf(holder))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("lost its key");
        assertThat(stale.call(() -> 9)).isEqualTo(8);
    }

    @Test
    void aFailureDuringAnOutageReachesItsCallerAndFreesTheKeyLater() {
        failing.add("release");
        assertThatThrownBy(() -> counter(node(settings -> settings.lease(Duration.ofHours(1))))
                        .call(() -> {
                            throw new ArithmeticException();
                        }))
                .isInstanceOf(ArithmeticException.class);

        failing.clear();

        assertThat(counter(node()).call(() -> 8)).isEqualTo(8);
    }

    @Test
    void aWaiterLearnsAtOnceThatTheResultCannotBeRecorded() throws Exception {
        OnceOperation<Integer> once =
                counter(node(settings -> settings.maxWait(Duration.ofHours(1)).recordCounts(true)));
        Gate gate = new Gate();
        Future<Integer> holder = gate.enter(() -> once.call(() -> gate.holdThenReturn(7)));
        Future<Integer> waiter = Callers.start(() -> once.call(() -> 8));
        Callers.until(() -> once.counts().waits() == 1);

        failing.add("complete");
        gate.open();

        assertThatThrownBy(() -> resultOf(holder)).hasMessageContaining("not recorded yet");
        assertThatThrownBy(() -> resultOf(waiter)).isInstanceOf(StoreException.class);
        failing.clear();
        assertThat(once.call(() -> 9)).isEqualTo(7);
    }

    @Test
    void aLargeResultIsNotGivenUpWhileTheStoreIsDown() {
        String large = "x".repeat(100_000);
        failing.addAll(Set.of("complete", "renew"));
        assertThatThrownBy(() -> node().operation("large").durable(String.class).call(() -> large))
                .hasMessageContaining("not recorded yet");

        failing.remove("complete");

        assertThat(node().operation("large").durable(String.class).call(() -> "again"))
                .isEqualTo(large);
    }

    @Test
    void aLargeResultSurvivesOneRefusal() {
        String large = "x".repeat(100_000);
        failing.add("complete, once");

        assertThat(node().operation("large").durable(String.class).call(() -> large))
                .isEqualTo(large);
        assertThat(node().operation("large").durable(String.class).call(() -> "again"))
                .isEqualTo(large);
    }

    @Test
    void aResultThatTheServerAlwaysRefusesIsAnErrorAndDoesNotRunAgain() {
        store.sizeLimit = 80_000;
        OnceOperation<String> large = node().operation("large").durable(String.class);

        assertThatThrownBy(() -> large.call(() -> "x".repeat(100_000)))
                .hasMessageStartingWith("The value is too large");
        assertThatThrownBy(() -> large.call(() -> "again")).hasMessageContaining("has already run");
    }

    @Test
    void anErrorDuringOneRenewalDoesNotEndTheRenewals() throws Exception {
        OnceOperation<Integer> slow = counter(node(settings -> settings.lease(Duration.ofMillis(100))));
        failing.add("renew, with an error");
        Gate gate = new Gate();
        Future<Integer> holder = gate.enter(() -> slow.call(() -> gate.holdThenReturn(7)));

        until(() -> store.count("renew") >= 2);
        failing.clear();
        gate.open();

        assertThat(resultOf(holder)).isEqualTo(7);
    }

    @Test
    void aStageThatEndsAfterTheRunnerClosedIsStillRecorded() throws Exception {
        OnceRunner closing = node();
        CompletableFuture<Integer> work = new CompletableFuture<>();
        Future<Integer> own = counter(closing).callAsync(List.of(), () -> work);

        closing.close();
        work.complete(7);

        assertThat(resultOf(own)).isEqualTo(7);
        assertThat(counter(node()).call(() -> 8)).isEqualTo(7);
    }

    @Test
    void closingTriesOnceMoreToRecordAResult() {
        OnceRunner closing = node();
        OnceOperation<Integer> once = counter(closing);
        assertThatThrownBy(() -> once.call(() -> {
                    // With the threads gone, only the next close can record it.
                    closing.close();
                    failing.add("complete");
                    return 7;
                }))
                .isInstanceOf(StoreException.class);
        failing.clear();

        closing.close();

        assertThat(counter(node(settings -> settings.maxWait(Duration.ZERO))).call(() -> 8))
                .isEqualTo(7);
        assertThatIllegalStateException().isThrownBy(() -> once.call(() -> 9)).withMessageContaining("closed");
    }

    @Test
    void workThatExpiredBeforeItGotTheKeyDoesNotStart() {
        OnceOperation<Integer> once = counter(node());

        assertThatThrownBy(() -> Tasks.within(Duration.ofMillis(100), () -> {
                    while (!Thread.interrupted()) {
                        Thread.onSpinWait();
                    }
                    return once.call(runs::incrementAndGet);
                }))
                .isInstanceOf(DeadlineExceededException.class);

        assertThat(runs).hasValue(0);
        assertThat(once.call(() -> 8)).isEqualTo(8);
    }

    @Test
    void expiredResultsArePurgedInBoundedBatchesAlsoAfterAnOutage() {
        OnceRunner purging = node(settings -> settings.purgeInterval(Duration.ofMillis(5)));
        failing.add("purge");
        OnceOperation<Integer> brief =
                purging.operation("brief").ttl(Duration.ofMillis(1)).durable(Integer.class);
        for (int key = 0; key < 1_200; key++) {
            brief.call(key, () -> 1);
        }
        long failed = store.count("purge");
        until(() -> store.count("purge") > failed + 1);

        failing.clear();

        until(() -> store.calls.contains("purged 200"));
        assertThat(store.count("purged 500")).isEqualTo(2);
    }

    @Test
    void aPurgeEndsAtTheFirstBatchThatIsNotFull() throws Exception {
        try (OnceThreads threads = new OnceThreads()) {
            PurgeSchedule purges = new PurgeSchedule(threads, Duration.ofDays(1), () -> {});
            purges.include(store.claims());

            resultOf(Callers.start(Executors.callable(purges::purgeNow)));
        }

        assertThat(store.calls).containsExactly("purge", "purged 0");
    }

    @Test
    void theStoreIsNotAskedForUntilADurableOperationNeedsIt() {
        OnceRunner runner = node(settings -> settings.store(() -> {
            throw new ArithmeticException();
        }));
        runner.call("in memory", 1, () -> 1);
        runner.forget("in memory", 1);
        runner.verifyStore();

        counter(runner);

        assertThatThrownBy(runner::verifyStore).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void verifyingReportsWhatTheStoreLacks() {
        OnceRunner runner = node();
        counter(runner);
        failing.add("verify");

        assertThatThrownBy(runner::verifyStore).isInstanceOf(StoreException.class);
    }

    @Test
    void aNodeThatHasNotDefinedANameForgetsItsKeyAllTheSame() {
        OnceOperation<Integer> once = counter(node());
        once.call("key", runs::incrementAndGet);
        OnceRunner other = node();

        assertThat(other.forget("count", "key")).isTrue();
        assertThat(other.forget("count", "key")).isFalse();
        assertThat(other.forget("count", new Object())).isFalse();

        assertThat(once.call("key", runs::incrementAndGet)).isEqualTo(2);
        assertThat(other.operations()).isEmpty();
    }

    @Test
    void forgettingBeforeTheFirstCallInMemoryNeedsNoUsableStore() {
        OnceRunner runner = node(settings -> settings.store(() -> {
            throw new ArithmeticException();
        }));

        assertThat(runner.forget("not yet called", 1)).isFalse();
    }

    @Test
    void anErrorWhileRecordingDoesNotHoldTheKeyForEver() {
        failing.add("complete, with an error");
        OnceOperation<Integer> once = counter(node(settings -> settings.maxWait(Duration.ZERO)));
        assertThatThrownBy(() -> once.call(() -> 7)).isInstanceOf(OutOfMemoryError.class);

        failing.clear();

        assertThat(once.call(() -> 8)).isEqualTo(7);
    }

    @Test
    void aResultThatCannotBeReplayedStaysOutOfTheError() {
        node().operation("card").durable(String.class).call(() -> "secret-4111");

        assertThatThrownBy(() -> node().operation("card").durable(Integer.class).call(() -> 1))
                .hasMessageContainingAll("has already run", "java.lang.Integer")
                .satisfies(e -> assertThat(Throwables.getStackTrace(e)).doesNotContain("secret-4111"));
    }

    @Test
    void aResultThatCannotBeStoredStaysOutOfTheError() {
        OnceOperation<Cards> once = node().operation("cards").durable(Cards.class);

        assertThatThrownBy(() -> once.call(() -> new Cards(Map.of("secret-4111", new Unloaded()))))
                .hasMessageContainingAll("has run", "not loaded")
                .hasRootCauseInstanceOf(ArithmeticException.class)
                .satisfies(e -> assertThat(Throwables.getStackTrace(e)).doesNotContain("secret-4111"));
    }

    @Test
    void aSecondDefinitionIsToldHowItDiffers() {
        OnceRunner runner = node();
        counter(runner);

        assertThatIllegalStateException()
                .isThrownBy(
                        () -> runner.operation("count").joinTransaction(false).durable(Integer.class))
                .withMessageContainingAll("(durable java.lang.Integer, no ttl)", "no ttl, joins no transaction)");
    }

    @Test
    void aRunnerWithoutAStoreSaysSo() {
        assertThatIllegalStateException()
                .isThrownBy(() -> counter(OnceRunner.builder().build()))
                .withMessageContaining("has no store");
    }

    private static OnceOperation<Integer> counter(OnceRunner runner) {
        return runner.operation("count").durable(Integer.class);
    }

    private OnceRunner node() {
        return node(settings -> settings);
    }

    private OnceRunner node(UnaryOperator<OnceRunner.Builder> settings) {
        OnceRunner runner =
                settings.apply(OnceRunner.builder().store(() -> store)).build();
        runners.add(runner);
        return runner;
    }
}
