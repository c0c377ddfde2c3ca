package dev.extrafun.store.jdbc;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.testing.SqlServer;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What the JDBC store promises besides: claims inside a transaction. */
abstract class JdbcClaimsContract extends JdbcClaimsFixture {

    @Test
    void aMarkerCommitsOrRollsBackWithItsTransaction() throws SQLException {
        try (Transaction transaction = new Transaction()) {
            transaction.finish(bid(KEY), "rolled back");
            assertDone(transaction.ask(bid(KEY)), TEN, "rolled back");
            assertThat(ask(bid(KEY))).isInstanceOf(Busy.class);
            transaction.connection.rollback();

            transaction.finish(bid(KEY), "committed");
            transaction.connection.commit();
        }

        assertDone(ask(bid(KEY)), TEN, "committed");
    }

    @Test
    void aCallerWithAnOlderSnapshotGetsTheReplay() throws SQLException {
        try (Transaction old = new Transaction()) {
            old.query("SELECT COUNT(*) FROM extrafun_once");

            finish(bid(KEY), "newer");

            assertDone(old.ask(bid(KEY)), TEN, "newer");
        }
    }

    @Test
    void theClockGoesOnDuringATransaction() throws SQLException {
        try (Transaction old = new Transaction()) {
            old.finish(bid(key(2)), "earlier");

            finish(bid(KEY, TEN, LONG, BRIEF), "expired");
            letBriefTimesPass();

            assertThat(old.ask(bid(KEY))).isEqualTo(new Acquired());
        }
    }

    @Test
    void aWaitingTransactionSeesALeaseRunOut() throws SQLException {
        try (Transaction waiter = new Transaction()) {
            waiter.finish(bid(key(2)), "earlier");
            acquire(bid(KEY, TEN, BRIEF, null));
            letBriefTimesPass();

            assertThat(waiter.ask(bid(KEY))).isEqualTo(new Acquired());
        }
    }

    @Test
    void aTtlCountsFromTheResultAndNotFromTheStartOfItsTransaction() throws SQLException {
        String expiryOf = "SELECT expires_at FROM extrafun_once WHERE namespace = '" + namespace + "' AND id = '%s'";
        try (Transaction slow = new Transaction()) {
            slow.query("SELECT CURRENT_TIMESTAMP");
            Claim early = bid(KEY, TEN, LONG, LONG);
            slow.ask(early);
            finish(bid(key(2), TEN, LONG, LONG), "meanwhile");
            letBriefTimesPass();
            slow.joined.complete(early, bytes("last"));
            slow.connection.commit();
        }

        assertThat(Long.parseLong(query(expiryOf.formatted(KEY.id()))))
                .isGreaterThan(Long.parseLong(query(expiryOf.formatted(key(2).id()))));
    }

    @Test
    void aRenewalDoesNotQueueBehindALock() throws Exception {
        Claim late = acquire(bid(KEY, TEN, BRIEF, null));
        letBriefTimesPass();
        try (Transaction successor = new Transaction()) {
            successor.finish(bid(KEY), "uncommitted");

            assertThatThrownBy(() -> resultOf(start(() -> claims.renew(late)))).isInstanceOf(StoreException.class);
        }

        assertThat(claims.renew(late)).isTrue();
    }

    @Test
    void aTransactionWithManyKeysPaysTheSameForEach() throws SQLException {
        int keys = keysOfABatch();
        try (Transaction batch = new Transaction()) {
            long firstHundred = costOf(batch, 1, 100);
            costOf(batch, 101, keys - 100);
            long lastHundred = costOf(batch, keys - 99, keys);

            assertThat(lastHundred).isPositive().isLessThanOrEqualTo(firstHundred);
            assertThat(ask(bid(key(keys)))).isInstanceOf(Busy.class);
            batch.connection.commit();
        }

        assertDone(ask(bid(key(keys))), TEN, "batch");
    }

    /** {@code -Dextrafun.test.batch=10000} makes the long form. */
    int keysOfABatch() {
        return Integer.getInteger("extrafun.test.batch", 500);
    }

    /** The requests to the server, and the rows that it read. */
    private long costOf(Transaction batch, int firstKey, int lastKey) throws SQLException {
        long before = batch.requests.get() + rowsReadBy(batch);
        for (int i = firstKey; i <= lastKey; i++) {
            batch.finish(bid(key(i)), "batch");
        }
        return batch.requests.get() + rowsReadBy(batch) - before;
    }

    /** A counter of the server's, if it has one. */
    abstract long rowsReadBy(Transaction transaction) throws SQLException;

    @Test
    void aHolderRollsBackUnderThreeWaitersAndNoneLosesItsWrites() throws Exception {
        try (Transaction holder = new Transaction();
                Transaction a = new Transaction();
                Transaction b = new Transaction();
                Transaction c = new Transaction()) {
            holder.finish(bid(KEY), "rolled back");
            List<Transaction> waiters = List.of(a, b, c);
            Future<List<Answer>> answers =
                    start(() -> race(3, i -> () -> waiters.get(i).work(key(10 + i), KEY)));
            until(() -> waiters.stream().allMatch(waiter -> waiter.refusals.get() > 0));

            holder.connection.rollback();

            assertThat(resultOf(answers))
                    .containsOnlyOnce(new Acquired())
                    .filteredOn(ClaimStore.Done.class::isInstance)
                    .hasSize(2);
        }
        for (int i = 0; i < 3; i++) {
            assertDone(ask(bid(key(10 + i))), TEN, "own");
        }
    }

    @Test
    void transactionsRaceForAForgottenAnAbandonedAndAnExpiredKey() throws Exception {
        finish(bid(key(1)), "forgotten");
        acquire(bid(key(2), TEN, BRIEF, null));
        finish(bid(key(3), TEN, LONG, BRIEF), "expired");
        letBriefTimesPass();
        claims.forget(key(1));
        AtomicInteger own = new AtomicInteger(100);

        for (ClaimStore.Key key : List.of(key(1), key(2), key(3))) {
            List<Answer> answers = race(6, i -> () -> {
                try (Transaction transaction = new Transaction()) {
                    return transaction.work(key(own.incrementAndGet()), key);
                }
            });

            assertThat(answers).containsOnlyOnce(new Acquired()).noneMatch(Busy.class::isInstance);
        }
    }

    @Test
    void openTransactionsHoldUpNeitherOtherKeysNorRepeatsNorThePurge() throws SQLException {
        finish(bid(key(5)), "done");
        finish(bid(key(6), TEN, LONG, BRIEF), "expired");
        finish(bid(key(7), TEN, LONG, BRIEF), "expired");
        letBriefTimesPass();
        try (Transaction first = new Transaction();
                Transaction second = new Transaction()) {
            first.finish(bid(key(2)), "first");
            first.finish(bid(key(6)), "taken over");
            assertDone(first.ask(bid(key(5))), TEN, "done");

            second.finish(bid(key(1)), "second");
            second.finish(bid(key(3)), "second");
            assertDone(second.ask(bid(key(5))), TEN, "done");
            assertDone(ask(bid(key(5))), TEN, "done");
            assertThat(claims.purge(10)).isEqualTo(1);
        }
    }

    @Test
    void aResultCountsUntilTheTransactionThatForgetsItCommits() throws SQLException {
        finish(bid(KEY), "done");
        try (Transaction forgetting = new Transaction()) {
            assertThat(forgetting.joined.forget(KEY)).isTrue();

            assertDone(ask(bid(KEY)), TEN, "done");
        }
    }

    @Test
    void aClaimFromOutsideGivesUpOnAnUncommittedInsertOrTakeOver() throws Exception {
        finish(bid(key(2), TEN, LONG, BRIEF), "expired");
        letBriefTimesPass();
        try (Transaction holder = new Transaction()) {
            for (ClaimStore.Key key : List.of(key(1), key(2))) {
                holder.finish(bid(key), "uncommitted");

                assertThat(resultOf(start(() -> List.of(ask(bid(key)), ask(bid(key, TEN, LONG, LONG))))))
                        .hasOnlyElementsOfType(Busy.class);
            }
        }
    }

    @Test
    void aMissingTableIsNamedWithItsScript() throws SQLException {
        execute("DROP TABLE extrafun_once");
        claims = new JdbcStore(pool(), StoreSettings.of(namespace), SchemaInitialization.NEVER).claims();

        assertThatThrownBy(claims::verify)
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("extrafun_once", "once-" + dialect() + ".sql");
        try (Transaction transaction = new Transaction()) {
            assertThatThrownBy(() -> transaction.ask(bid(KEY))).hasMessageContaining("once-" + dialect() + ".sql");
        }
    }

    @Test
    void withoutATableThereIsNothingToForget() throws SQLException {
        execute("DROP TABLE extrafun_once");
        claims = new JdbcStore(pool(), StoreSettings.of(namespace), SchemaInitialization.NEVER).claims();

        assertThat(claims.forget(KEY)).isFalse();
        try (Transaction transaction = new Transaction()) {
            assertThat(transaction.joined.forget(KEY)).isFalse();
            assertThat(transaction.query("SELECT 1")).isEqualTo("1");
        }
    }

    @Test
    void aFirstClaimInsideATransactionCreatesTheTable() throws SQLException {
        execute("DROP TABLE extrafun_once");
        claims = open(StoreSettings.of(namespace)).claims();

        try (Transaction transaction = new Transaction()) {
            transaction.finish(bid(KEY), "first");
            transaction.connection.commit();
        }

        assertDone(ask(bid(KEY)), TEN, "first");
    }

    @Test
    void aPoolWithoutAutoCommitAndWithStrictIsolationWorks() throws Exception {
        try (HikariDataSource strict = SqlServer.pool(url(), 4)) {
            strict.setAutoCommit(false);
            strict.setTransactionIsolation("TRANSACTION_REPEATABLE_READ");
            ClaimStore store = new JdbcStore(strict, StoreSettings.of(namespace), SchemaInitialization.NEVER).claims();

            assertThat(race(4, i -> () -> store.claim(bid(KEY), Duration.ofSeconds(1))))
                    .containsOnlyOnce(new Acquired());
        }

        assertThat(ask(bid(KEY))).isEqualTo(new Busy(TEN, true));
    }
}
