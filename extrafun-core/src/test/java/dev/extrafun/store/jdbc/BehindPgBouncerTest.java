package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.testing.PgBouncer;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class BehindPgBouncerTest {

    private static SqlServer database;

    @TempDir
    Path directory;

    /** One for each test, because a test that sets an isolation level leaves it on the pooler's connections. */
    private PgBouncer pooler;

    private String pooledUrl() {
        if (database == null) {
            database = TestServers.postgres().newDatabase();
        }
        if (pooler == null) {
            pooler = new PgBouncer(database, directory);
        }
        return pooler.url();
    }

    @AfterEach
    void stopPooler() {
        if (pooler != null) {
            pooler.close();
        }
    }

    @Nested
    class Claims extends JdbcClaimsContract {

        @Override
        String url() {
            return pooledUrl();
        }

        @Override
        String dialect() {
            return "postgresql";
        }

        @Override
        long rowsReadBy(Transaction transaction) throws SQLException {
            return Long.parseLong(transaction.query(PostgresClaimsTest.ROWS_READ));
        }

        @Test
        void noLockStaysWithASession() throws SQLException {
            try (Transaction holder = new Transaction();
                    Transaction waiter = new Transaction()) {
                for (int i = 1; i <= 40; i++) {
                    holder.finish(bid(key(i)), "done");
                }
                assertThat(waiter.ask(bid(KEY))).isInstanceOf(Busy.class);
                holder.connection.commit();
            }

            assertThat(query("SELECT COUNT(*) FROM pg_locks WHERE locktype = 'advisory'"
                            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"))
                    .isEqualTo("0");
        }
    }

    @Nested
    class Snapshots extends JdbcSnapshotsContract {

        @Override
        String url() {
            return pooledUrl();
        }

        @Override
        String dialect() {
            return "postgresql";
        }
    }
}
