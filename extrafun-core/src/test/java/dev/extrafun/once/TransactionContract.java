package dev.extrafun.once;

import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.Store;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** How a durable operation follows a transaction, whether or not its store can join it. */
abstract class TransactionContract {

    static final Duration SHORT_LEASE = Duration.ofMillis(100);

    final String name = UUID.randomUUID().toString();
    final CompletableFuture<Integer> work = new CompletableFuture<>();
    private final List<OnceRunner> runners = new ArrayList<>();

    FaultyStore store;
    OnceOperation<Integer> once;

    abstract Store realStore();

    @BeforeEach
    final void defineOperation() {
        store = new FaultyStore(realStore());
        once = onNewNode(Duration.ofHours(1));
    }

    @AfterEach
    final void close() throws SQLException {
        store.failing.clear();
        if (ManualTransaction.current() != null) {
            ManualTransaction.current().rollBack();
        }
        runners.forEach(OnceRunner::close);
    }

    final OnceOperation<Integer> onNewNode(Duration lease) {
        OnceRunner runner = OnceRunner.builder()
                .store(() -> store)
                .transactions(ManualTransaction::current)
                .lease(lease)
                .recordCounts(true)
                .build();
        runners.add(runner);
        return runner.operation(name).durable(Integer.class);
    }

    /** What a caller on another node, and outside any transaction, gets for a body that returns {@code own}. */
    final int elsewhere(int own) throws Exception {
        OnceOperation<Integer> other = onNewNode(Duration.ofHours(1));
        return resultOf(start(() -> other.call(() -> own)));
    }

    private CompletableFuture<Integer> followFromAnotherThread(int own) throws Exception {
        return resultOf(start(() -> List.of(once.callAsync(List.of(), () -> completedFuture(own)))))
                .get(0);
    }

    @Test
    void aTransactionSeesItsResultAtOnceAndOthersAfterTheCommit() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        once.call(() -> 1);
        assertThat(once.call(() -> 2)).isEqualTo(1);
        Future<Integer> waiter = start(() -> once.call(() -> 3));
        until(() -> once.counts().waits() == 1);
        assertThat(waiter).isNotDone();

        transaction.commit();

        assertThat(resultOf(waiter)).isEqualTo(1);
        assertThat(elsewhere(4)).isEqualTo(1);
    }

    @Test
    void aRollbackLetsAWaitingTransactionRun() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        once.call(() -> 1);
        Future<Integer> waiter = start(() -> {
            ManualTransaction own = ManualTransaction.begin();
            int result = once.call(() -> 2);
            own.commit();
            return result;
        });
        until(() -> once.counts().waits() == 1);

        transaction.rollBack();

        assertThat(resultOf(waiter)).isEqualTo(2);
        assertThat(elsewhere(3)).isEqualTo(2);
    }

    @Test
    void aFailureFreesTheKeyForARetryInTheSameTransaction() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        assertThatThrownBy(() -> once.call(() -> {
                    throw new ArithmeticException();
                }))
                .isInstanceOf(ArithmeticException.class);

        assertThat(once.call(() -> 2)).isEqualTo(2);
        transaction.commit();

        assertThat(elsewhere(3)).isEqualTo(2);
    }

    @Test
    void aReadOnlyTransactionRunsNothing() {
        ManualTransaction.beginReadOnly();

        assertThatIllegalStateException()
                .isThrownBy(() -> once.call(() -> 1))
                .withMessageContainingAll("read-only", "joinTransaction = false");
        assertThat(once.counts().runs()).isZero();
    }

    @Test
    void aStageThatEndsInTimeIsSharedOnlyAfterTheCommit() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        CompletableFuture<Integer> own = once.callAsync(List.of(), () -> work);
        CompletableFuture<Integer> repeat = once.callAsync(List.of(), () -> completedFuture(2));
        CompletableFuture<Integer> outsider = followFromAnotherThread(3);

        work.complete(1);
        assertThat(List.of(resultOf(own), resultOf(repeat), once.call(() -> 4))).containsOnly(1);
        assertThat(outsider).isNotDone();
        transaction.commit();

        assertThat(resultOf(outsider)).isEqualTo(1);
        assertThat(elsewhere(5)).isEqualTo(1);
    }

    @Test
    void aStageThatOutlivesTheCommitKeepsItsLeaseAndIsRecorded() throws Exception {
        OnceOperation<Integer> slow = onNewNode(SHORT_LEASE);
        ManualTransaction transaction = ManualTransaction.begin();
        CompletableFuture<Integer> own = slow.callAsync(List.of(), () -> work);
        transaction.commit();

        long renewals = store.count("renew");
        until(() -> store.count("renew") >= renewals + 2);
        work.complete(1);

        assertThat(resultOf(own)).isEqualTo(1);
        assertThat(elsewhere(2)).isEqualTo(1);
    }

    @Test
    void aStageThatOutlivesARollbackIsNeitherSharedNorRecorded() throws Exception {
        ManualTransaction transaction = ManualTransaction.begin();
        CompletableFuture<Integer> own = once.callAsync(List.of(), () -> work);
        CompletableFuture<Integer> outsider = followFromAnotherThread(2);

        transaction.rollBack();
        work.complete(1);

        assertThat(resultOf(own)).isEqualTo(1);
        assertThatThrownBy(() -> resultOf(outsider))
                .isInstanceOf(OnceInProgressException.class)
                .hasMessageContaining("rolled back");
        assertThat(once.call(() -> 3)).isEqualTo(3);
    }
}
