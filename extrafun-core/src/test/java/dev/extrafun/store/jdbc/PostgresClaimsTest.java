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
import dev.extrafun.testing.TcpProxy;
import dev.extrafun.testing.TestServers;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class PostgresClaimsTest extends JdbcClaimsContract {

    static final String ROWS_READ =
            "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'extrafun_once'";

    private static SqlServer database;

    @Override
    String url() {
        if (database == null) {
            database = TestServers.postgres().newDatabase();
        }
        return database.url();
    }

    @Override
    String dialect() {
        return "postgresql";
    }

    /** More than the server has room for locks. */
    @Override
    int keysOfABatch() {
        return 10_000;
    }

    @Override
    long rowsReadBy(Transaction transaction) throws SQLException {
        return Long.parseLong(transaction.query(ROWS_READ));
    }

    @Test
    void theCallersTimeoutsAreLeftAsTheyWere() throws SQLException {
        String timeouts = "SELECT current_setting('lock_timeout') || ' ' || current_setting('statement_timeout')";
        acquire(bid(key(3), TEN, BRIEF, null));
        letBriefTimesPass();
        try (Transaction holder = new Transaction();
                Transaction caller = new Transaction()) {
            holder.finish(bid(KEY), "pending");
            caller.execute("SET LOCAL lock_timeout = '7s'; SET LOCAL statement_timeout = '1min'");

            assertThat(caller.ask(bid(KEY))).isInstanceOf(Busy.class);
            caller.finish(bid(key(2)), "new");
            caller.finish(bid(key(3)), "taken over");

            assertThat(caller.query(timeouts)).isEqualTo("7s 1min");
            caller.connection.commit();
            assertThat(caller.query(timeouts)).isEqualTo("0 0");
        }
    }

    @Test
    void aStatementTimeoutDoesNotFailAWaitingDuplicate() throws SQLException {
        try (Transaction holder = new Transaction();
                Transaction waiter = new Transaction();
                HikariDataSource impatient = SqlServer.pool(url() + "&options=-c%20statement_timeout=400", 1)) {
            holder.finish(bid(KEY), "pending");
            waiter.finish(bid(key(2)), "own");
            waiter.execute("SET LOCAL statement_timeout = 400");
            ClaimStore outside =
                    new JdbcStore(impatient, StoreSettings.of(namespace), SchemaInitialization.NEVER).claims();

            assertThat(waiter.joined.claim(bid(KEY), Duration.ofMillis(600))).isEqualTo(new Busy(null, true));
            assertThat(outside.claim(bid(KEY), LONG)).isEqualTo(new Busy(null, true));
            assertDone(waiter.ask(bid(key(2))), TEN, "own");
        }
    }

    @Test
    void ofTwoTransactionsThatTakeKeysInOppositeOrderOneIsToldToGiveWay() throws Exception {
        try (Transaction first = new Transaction();
                Transaction second = new Transaction()) {
            List<Transaction> both = List.of(first, second);
            first.finish(bid(key(0)), "first");
            second.finish(bid(key(1)), "second");

            List<Answer> answers = race(2, i -> () -> {
                Answer answer;
                do {
                    answer = both.get(i).joined.claim(bid(key(1 - i)), LONG);
                } while (answer.equals(new Busy(null, true)));
                assertDone(both.get(i).ask(bid(key(i))), TEN, i == 0 ? "first" : "second");
                both.get(i).connection.rollback();
                return answer;
            });

            assertThat(answers).containsExactlyInAnyOrder(new Acquired(), new Busy(null, false));
        }
    }

    @Test
    void uncontendedClaimsTakeNoSubtransactionAndFewLocks() throws SQLException {
        try (Transaction neighbour = new Transaction();
                Transaction batch = new Transaction()) {
            neighbour.finish(bid(key(0)), "another key");
            for (int i = 1; i <= 200; i++) {
                batch.finish(bid(key(i), TEN, LONG, i % 2 == 0 ? LONG : null), "batch");
            }

            assertThat(batch.query("SELECT COUNT(*) FROM extrafun_once WHERE namespace = '" + namespace
                            + "' AND xmin = xid(pg_current_xact_id())"))
                    .isEqualTo("200");
            assertThat(batch.query(
                            "SELECT COUNT(*) FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory'"))
                    .isEqualTo("33");
        }
    }

    @Test
    void theLateKeysOfABatchAreWaitedForAsSafelyAsItsFirst() throws SQLException {
        try (Transaction batch = new Transaction();
                Transaction other = new Transaction()) {
            other.finish(bid(key(100)), "other");
            for (int i = 1; i <= 50; i++) {
                batch.finish(bid(key(i)), "batch");
            }

            assertThat(List.of(other.ask(bid(key(1))), other.ask(bid(key(50))), batch.ask(bid(key(100)))))
                    .containsOnly(new Busy(null, true));
            other.finish(bid(key(101)), "other");
            assertThat(batch.ask(bid(key(101)))).isEqualTo(new Busy(null, true));
            batch.connection.commit();
            assertDone(other.ask(bid(key(50))), TEN, "batch");
        }
    }

    @Test
    void inATransactionAFirstCallTakesTwoRoundTripsAndARepeatOne() throws SQLException {
        try (TcpProxy proxy = new TcpProxy(database.address());
                Connection connection =
                        DriverManager.getConnection(database.through(proxy).url())) {
            connection.setAutoCommit(false);
            ClaimStore joined = claims.joining(dataSource -> connection).orElseThrow();
            Claim claim = bid(KEY, TEN, LONG, LONG);
            // Some versions of the driver spend a round trip on BEGIN, which any transaction pays.
            try (Statement begin = connection.createStatement()) {
                begin.execute("SELECT 1");
            }
            long start = proxy.roundTrips();

            assertThat(joined.claim(claim, LONG)).isEqualTo(new Acquired());
            joined.complete(claim, bytes("done"));
            assertThat(proxy.roundTrips() - start).isEqualTo(2);

            assertDone(joined.claim(bid(KEY), LONG), TEN, "done");
            assertThat(proxy.roundTrips() - start).isEqualTo(3);
        }
    }

    @Test
    void aRunOfRepeatsOnlyReadsAndEndsWithTheFirstFreeKey() throws SQLException {
        String writeLocks = "SELECT COUNT(*) FROM pg_locks WHERE pid = pg_backend_pid() AND mode = 'RowExclusiveLock'";
        finish(bid(KEY), "done");
        acquire(bid(key(2), TEN, BRIEF, null));
        letBriefTimesPass();
        for (int free : List.of(2, 3)) {
            try (Transaction caller = new Transaction()) {
                for (int repeat = 0; repeat < 3; repeat++) {
                    assertDone(caller.ask(bid(KEY)), TEN, "done");
                }
                caller.connection.commit();

                assertDone(caller.ask(bid(KEY)), TEN, "done");
                assertThat(caller.query(writeLocks)).isEqualTo("0");

                caller.finish(bid(key(free)), "abandoned or new");
                caller.connection.commit();
                assertDone(caller.ask(bid(key(free))), TEN, "abandoned or new");
                assertThat(caller.query(writeLocks)).isNotEqualTo("0");
            }
        }
    }

    @Test
    void outsideATransactionANewKeyWithATtlIsSparedTheTakeOver() throws SQLException {
        execute("CREATE SEQUENCE updates; CREATE FUNCTION count_update() RETURNS trigger LANGUAGE plpgsql"
                + " AS 'BEGIN PERFORM nextval(''updates''); RETURN NULL; END';"
                + " CREATE TRIGGER counting BEFORE UPDATE ON extrafun_once EXECUTE FUNCTION count_update()");
        try {
            finish(bid(KEY, TEN, LONG, LONG), "the only update");

            assertThat(query("SELECT last_value FROM updates")).isEqualTo("1");
        } finally {
            execute("DROP FUNCTION count_update CASCADE");
        }
    }

    /** As the first release does. */
    @Test
    void aHolderThatDoesNotAnnounceItsKeyIsWaitedForButNotForEver() throws Exception {
        String insert = "INSERT INTO extrafun_once VALUES ('" + namespace
                + "', '%s', 'charge', 1, 'old', NULL, NULL, NULL, 'old')";
        try (Transaction old = new Transaction();
                Transaction waiter = new Transaction()) {
            old.execute(insert.formatted(KEY.id()));
            Future<Answer> answer = start(() -> waiter.joined.claim(bid(KEY), LONG));
            until(() ->
                    !query("SELECT COUNT(*) FROM pg_locks WHERE NOT granted").equals("0"));
            old.connection.commit();
            assertDone(resultOf(answer), null, "old");

            old.execute(insert.formatted(key(2).id()));
            assertThatThrownBy(() -> waiter.ask(bid(key(2))))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("Retry the whole transaction");
        }
    }

    @Test
    void aRepeatWritesNothing() throws SQLException {
        finish(bid(KEY), "done");

        try (Transaction repeat = new Transaction()) {
            assertDone(repeat.ask(bid(KEY)), TEN, "done");

            assertThat(repeat.query("SELECT pg_current_xact_id_if_assigned()")).isNull();
        }
    }

    @Test
    void aRepeatOutsideATransactionNeitherWritesNorLocks() throws SQLException {
        finish(bid(KEY), "done");
        String versions =
                "SELECT xmin || ' ' || xmax || ' ' || ctid FROM extrafun_once WHERE namespace = '" + namespace + "'";
        String before = query(versions);

        assertDone(ask(bid(KEY)), TEN, "done");
        assertDone(ask(bid(KEY, TEN, LONG, LONG)), TEN, "done");

        assertThat(query(versions)).isNotNull().isEqualTo(before);
    }

    @Test
    void stricterIsolationRaisesARetryableFailure() throws SQLException {
        try (Transaction old = new Transaction()) {
            old.connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            old.query("SELECT COUNT(*) FROM extrafun_once");
            finish(bid(KEY), "newer");

            assertThatThrownBy(() -> old.ask(bid(KEY)))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContainingAll("40001", "Retry the whole transaction");

            old.connection.rollback();
            assertDone(old.ask(bid(KEY)), TEN, "newer");
        }
    }

    @Test
    void aCallReadsNoMoreRowsAmongManyKeysThanAmongAThousand() throws SQLException {
        execute("TRUNCATE extrafun_once");
        try {
            long amongFew = rowsReadAfterFilling(1, 1_000);
            long amongMany = rowsReadAfterFilling(1_001, Integer.getInteger("extrafun.test.keys", 30_000));

            assertThat(amongMany).isLessThanOrEqualTo(amongFew).isBetween(1L, 10L);
        } finally {
            execute("TRUNCATE extrafun_once");
        }
    }

    private long rowsReadAfterFilling(int from, int to) throws SQLException {
        execute("INSERT INTO extrafun_once SELECT '" + namespace
                + "', md5('a' || n) || md5('b' || n), 'charge', 1, 'owner',"
                + " NULL, NULL, 99999999999999, '1' FROM generate_series(" + from + ", " + to + ") n");
        execute("ANALYZE extrafun_once");
        try (Transaction transaction = new Transaction()) {
            long before = rowsReadBy(transaction);
            transaction.finish(bid(key(from)), "first");
            assertDone(transaction.ask(bid(key(from))), TEN, "first");
            transaction.joined.purge(10);
            return rowsReadBy(transaction) - before;
        }
    }
}
