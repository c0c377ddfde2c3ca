package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.sql.SQLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class MariadbClaimsTest extends JdbcClaimsContract {

    private static SqlServer database;

    @Override
    String url() {
        if (database == null) {
            database = TestServers.mariadb().newDatabase();
        }
        return database.url();
    }

    @Override
    String dialect() {
        return "mariadb";
    }

    @Test
    void aTransactionDoesNotWaitForALeaseHolderThatItWouldBlock() throws SQLException {
        Claim leased = acquire(bid(KEY));

        try (Transaction transaction = new Transaction()) {
            assertThat(transaction.ask(bid(KEY))).isEqualTo(new Busy(TEN, false));
            assertThat(query("SELECT IS_FREE_LOCK('" + KEY.id() + "')")).isEqualTo("1");
        }

        assertThat(claims.complete(leased, bytes("done"))).isTrue();
    }

    /** The default from MariaDB 11.6 on. */
    @Test
    void snapshotIsolationDoesNotSpoilACallerWithAnOlderSnapshot() throws SQLException {
        try (Transaction old = new Transaction()) {
            old.connection.createStatement().execute("SET innodb_snapshot_isolation = ON");
            old.query("SELECT COUNT(*) FROM extrafun_once");
            finish(bid(KEY), "newer");
            finish(bid(key(2), TEN, LONG, BRIEF), "expired");
            finish(bid(key(3)), "forgotten");
            letBriefTimesPass();

            assertDone(old.ask(bid(KEY)), TEN, "newer");
            old.finish(bid(key(2)), "taken over");
            assertThat(old.joined.forget(key(3))).isTrue();
            assertThat(old.query("SELECT @@innodb_snapshot_isolation")).isIn("1", "ON");
        }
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
    void theClockGoesOnDuringATransaction() throws SQLException {
        assertTheClockGoesOnDuringATransaction();
    }

    @Test
    void aCallReadsNoMoreRowsAmongManyKeysThanAmongAThousand() throws SQLException {
        execute("TRUNCATE extrafun_once");
        try {
            long amongFew = rowsReadAfterFilling(1, 1_000);
            long amongMany = rowsReadAfterFilling(1_001, Integer.getInteger("extrafun.test.keys", 30_000));

            assertThat(amongMany).isEqualTo(amongFew).isBetween(1L, 10L);
        } finally {
            execute("TRUNCATE extrafun_once");
        }
    }

    private long rowsReadAfterFilling(int from, int to) throws SQLException {
        execute("INSERT INTO extrafun_once SELECT '" + namespace
                + "', CONCAT('1', LPAD(seq, 63, '0')), 'charge', 1, 'owner',"
                + " NULL, NULL, 99999999999999, '1' FROM seq_" + from + "_to_" + to);
        execute("ANALYZE TABLE extrafun_once");
        String rowsRead = "SHOW SESSION STATUS LIKE 'Rows_read'";
        try (Transaction transaction = new Transaction()) {
            long before = Long.parseLong(transaction.query(rowsRead));
            transaction.finish(bid(key(from)), "first");
            assertDone(transaction.ask(bid(key(from))), TEN, "first");
            transaction.joined.purge(10);
            return Long.parseLong(transaction.query(rowsRead)) - before;
        }
    }
}
