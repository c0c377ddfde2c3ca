package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.testing.SqlServer;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

abstract class JdbcSnapshotsContract extends SnapshotStoreContract {

    private HikariDataSource pool;

    /** Returns the URL of the database that this class's tests share. */
    abstract String url();

    abstract String dialect();

    @Override
    protected final Store open(StoreSettings settings) {
        if (pool == null) {
            pool = SqlServer.pool(url(), 6);
        }
        return new JdbcStore(pool, settings, SchemaInitialization.ALWAYS);
    }

    @AfterEach
    void closePool() {
        if (pool != null) {
            pool.close();
        }
    }

    @Test
    void aMissingTableIsReportedWithItsScriptAndFoundOnceCreated() throws Exception {
        execute("DROP TABLE IF EXISTS extrafun_snapshot");
        SnapshotStore strict = snapshotsOn(pool, SchemaInitialization.NEVER);
        String script = "dev/extrafun/store/jdbc/snapshot-" + dialect() + ".sql";

        assertThatThrownBy(() -> strict.current(ID))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("extrafun_snapshot", script, "initialize-schema");

        execute(resource(script));
        assertThat(strict.replace(ID, null, snapshot("1"))).isTrue();
    }

    @Test
    void opensATableOfTheFirstSchemaVersion() throws Exception {
        execute("DROP TABLE IF EXISTS extrafun_snapshot");
        execute(resource("fixtures/state/schema-1-" + dialect() + ".sql"));
        execute("INSERT INTO extrafun_snapshot VALUES ('%s', 'default', 'stats', 'current', '%s', '2', '1')"
                .formatted(namespace, tag("2")));

        assertHolds("2", "1");
        write("3");
        assertHolds("3", "2");
    }

    @Test
    void nodesMayCreateTheTableAtTheSameTime() throws Exception {
        execute("DROP TABLE IF EXISTS extrafun_snapshot");
        CyclicBarrier together = new CyclicBarrier(4);
        Callable<Boolean> node = () -> {
            together.await(60, TimeUnit.SECONDS);
            return snapshotsOn(pool, SchemaInitialization.ALWAYS).current(ID).isEmpty();
        };
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (Future<Boolean> started : threads.invokeAll(Collections.nCopies(4, node))) {
                assertThat(started.get()).isTrue();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void commitsOnAPoolOfOneWithoutAutoCommit() {
        try (HikariDataSource manual = SqlServer.pool(url(), 1)) {
            manual.setAutoCommit(false);
            manual.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
            snapshots = snapshotsOn(manual, SchemaInitialization.ALWAYS);
            write("1", "2");
            snapshots.keep(ID, "a", new byte[1]);

            assertHolds("2", "1");
        }
    }

    final SnapshotStore snapshotsOn(DataSource dataSource, SchemaInitialization initialization) {
        return new JdbcStore(dataSource, StoreSettings.of(namespace), initialization).snapshots();
    }

    final void execute(String sql) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String resource(String name) throws Exception {
        try (InputStream in = JdbcSnapshotsContract.class.getResourceAsStream("/" + name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
