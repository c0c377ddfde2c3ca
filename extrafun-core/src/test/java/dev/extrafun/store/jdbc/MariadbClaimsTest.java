package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class MariadbClaimsTest extends InnodbClaimsContract {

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

    @Override
    String limitStatementsToAMoment() {
        return "SET max_statement_time = 0.4";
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
}
