package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.sql.Connection;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class PostgresClaimsTest extends JdbcClaimsContract {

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

    @Test
    void theCallersLockTimeoutIsLeftAsItWas() throws SQLException {
        try (Transaction holder = new Transaction();
                Transaction caller = new Transaction()) {
            holder.finish(bid(KEY), "pending");
            caller.query("SELECT set_config('lock_timeout', '7s', TRUE)");

            assertThat(caller.ask(bid(KEY))).isInstanceOf(Busy.class);
            caller.finish(bid(key(2)), "own");

            assertThat(caller.query("SHOW lock_timeout")).isEqualTo("7s");
            caller.connection.commit();
            assertThat(caller.query("SHOW lock_timeout")).isEqualTo("0");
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
    void theClockGoesOnDuringATransaction() throws SQLException {
        assertTheClockGoesOnDuringATransaction();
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
        String rowsRead =
                "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'extrafun_once'";
        try (Transaction transaction = new Transaction()) {
            long before = Long.parseLong(transaction.query(rowsRead));
            transaction.finish(bid(key(from)), "first");
            assertDone(transaction.ask(bid(key(from))), TEN, "first");
            transaction.joined.purge(10);
            return Long.parseLong(transaction.query(rowsRead)) - before;
        }
    }
}
