package dev.extrafun.store.jdbc;

import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.Callers;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What MySQL and MariaDB promise besides. */
@Tag("server")
abstract class InnodbClaimsContract extends JdbcClaimsContract {

    abstract String limitStatementsToAMoment();

    /** A page that splits under a locked row locks a gap, which would hold up other keys at random. */
    @BeforeEach
    final void startOnAnEmptyPage() throws SQLException {
        execute("TRUNCATE extrafun_once");
    }

    @Override
    final long rowsReadBy(Transaction transaction) throws SQLException {
        long sum = 0;
        try (Statement statement = transaction.connection.createStatement();
                ResultSet rows = statement.executeQuery(
                        "SHOW SESSION STATUS WHERE Variable_name IN ('Handler_read_key', 'Handler_read_next', 'Handler_read_rnd_next')")) {
            while (rows.next()) {
                sum += rows.getLong(2);
            }
        }
        return sum;
    }

    @Test
    void aTransactionMayWaitForALeaseHolderOnlyIfItHasNotLockedItsRow() throws SQLException {
        Claim leased = acquire(bid(KEY));

        try (Transaction transaction = new Transaction()) {
            assertThat(transaction.ask(bid(KEY))).isEqualTo(new Busy(TEN, hasOwnPool()));
            if (hasOwnPool()) {
                assertThat(claims.renew(leased)).isTrue();
            }
            assertThat(query("SELECT IS_FREE_LOCK('" + KEY.id() + "')")).isEqualTo("1");
        }

        assertThat(claims.complete(leased, bytes("done"))).isTrue();
    }

    @Test
    void aSessionInAnotherTimeZoneCannotStealALease() throws SQLException {
        acquire(bid(KEY));

        try (Transaction east = new Transaction()) {
            east.connection.createStatement().execute("SET time_zone = '+13:00'");

            assertThat(east.ask(bid(KEY))).isInstanceOf(Busy.class);
        }
    }

    @Test
    void aStatementTimeoutDoesNotFailAWaitingDuplicate() throws SQLException {
        try (Transaction rival = new Transaction();
                Transaction waiter = new Transaction()) {
            rival.query("SELECT GET_LOCK('" + KEY.id() + "', 0)");
            waiter.execute(limitStatementsToAMoment());

            assertThat(waiter.ask(bid(KEY))).isEqualTo(new Busy(null, true));
            rival.query("SELECT RELEASE_LOCK('" + KEY.id() + "')");
        }
    }

    @Test
    void theCallersLockTimeoutIsLeftAsItWas() throws SQLException {
        try (Transaction holder = new Transaction();
                Transaction caller = new Transaction()) {
            holder.finish(bid(KEY), "pending");
            caller.execute("SET innodb_lock_wait_timeout = 77");

            assertThat(caller.ask(bid(KEY))).isEqualTo(new Busy(null, true));
            caller.finish(bid(key(2)), "own");

            assertThat(caller.query("SELECT @@innodb_lock_wait_timeout")).isEqualTo("77");
        }
    }

    @Test
    void aDeadlockThroughAKeyAndABusinessRowIsFound() throws Exception {
        execute("CREATE TABLE IF NOT EXISTS account (id INT PRIMARY KEY)");
        try (Transaction holder = new Transaction();
                Transaction waiter = new Transaction()) {
            holder.finish(bid(KEY), "pending");
            waiter.execute("INSERT INTO account VALUES (1)");
            Future<Boolean> holderSurvives = start(() -> {
                try {
                    holder.execute("INSERT INTO account VALUES (1)");
                    return true;
                } catch (SQLException victim) {
                    assertThat(victim.getSQLState()).isEqualTo("40001");
                    return false;
                }
            });

            try {
                waiter.awaitAnswer(bid(KEY));
                assertThat(resultOf(holderSurvives)).isFalse();
            } catch (StoreException victim) {
                assertThat(victim).hasMessageContaining("Retry the whole transaction");
                assertThat(resultOf(holderSurvives)).isTrue();
            }
        }
    }

    @Test
    void aWaiterLeavesNoLockBehindAtWhicheverStepTheHolderRollsBack() throws Exception {
        try (Transaction holder = new Transaction();
                Transaction waiter = new Transaction();
                Transaction rival = new Transaction()) {
            List<ClaimStore> calls = Stream.generate(waiter::join).limit(7).toList();
            letDeadlockChecksFallDue();
            for (int step = 1; step <= calls.size(); step++) {
                holder.finish(bid(key(step)), "rolled back");
                waiter.before(step, holder.connection::rollback);

                Answer answer = calls.get(step - 1).claim(bid(key(step)), Duration.ZERO);
                holder.connection.rollback();

                assertThat(answer instanceof Acquired ? answer : rival.ask(bid(key(step))))
                        .as("after a rollback at step " + step)
                        .isEqualTo(new Acquired());
                waiter.connection.rollback();
                rival.connection.rollback();
            }
        }
    }

    @Test
    void claimsGiveUpOnALockedGapAndDoNotLockItThemselves() throws Exception {
        try (Transaction forgetting = new Transaction();
                Transaction first = new Transaction();
                Transaction second = new Transaction()) {
            first.execute("SET innodb_lock_wait_timeout = " + (Callers.PATIENCE.toSeconds() + 10));
            assertThat(forgetting.joined.forget(KEY)).isFalse();
            letDeadlockChecksFallDue();

            assertThat(resultOf(start(() -> List.of(first.ask(bid(KEY)), second.ask(bid(KEY)), ask(bid(KEY))))))
                    .containsOnly(new Busy(null, true));
            forgetting.connection.rollback();

            assertThat(first.ask(bid(KEY))).isEqualTo(new Acquired());
        }
    }

    /** Not for MariaDB without an own pool, which cannot tell a locked gap from a locked row. */
    final void assertADeadlockThroughAGapIsFound() throws Exception {
        try (Transaction first = new Transaction();
                Transaction second = new Transaction()) {
            List<Transaction> both = List.of(first, second);
            first.joined.forget(key(0));
            second.joined.forget(key(1));

            List<String> outcomes = Callers.race(2, i -> () -> {
                try {
                    return both.get(i).awaitAnswer(bid(key(i))).toString();
                } catch (StoreException victim) {
                    return victim.getMessage();
                }
            });

            assertThat(outcomes)
                    .containsOnlyOnce(new Acquired().toString())
                    .anyMatch(outcome -> outcome.contains("Retry the whole transaction"));
        }
    }

    private static void letDeadlockChecksFallDue() throws InterruptedException {
        Thread.sleep(1_000);
    }

    @Test
    void aCallReadsNoMoreRowsAmongManyKeysThanAmongAThousand() throws SQLException {
        long amongFew = rowsReadAfterFilling(0, 1_000);
        long amongMany = rowsReadAfterFilling(1_000, Integer.getInteger("extrafun.test.keys", 30_000));

        assertThat(amongMany).isEqualTo(amongFew).isBetween(1L, 20L);
    }

    private long rowsReadAfterFilling(int from, int to) throws SQLException {
        String row = "('" + namespace + "', '1%063d', 'charge', 1, 'owner', NULL, NULL, 99999999999999, '1')";
        for (int first = from; first < to; first += 1_000) {
            execute(IntStream.range(first, first + 1_000)
                    .mapToObj(row::formatted)
                    .collect(Collectors.joining(", ", "INSERT INTO extrafun_once VALUES ", "")));
        }
        execute("ANALYZE TABLE extrafun_once");
        try (Transaction transaction = new Transaction()) {
            long first = rowsReadBy(transaction);
            long before = rowsReadBy(transaction);
            transaction.finish(bid(key(from)), "first");
            assertDone(transaction.ask(bid(key(from))), TEN, "first");
            transaction.joined.purge(10);
            long costOfCounting = before - first;
            return rowsReadBy(transaction) - before - costOfCounting;
        }
    }
}
