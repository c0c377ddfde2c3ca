package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.UUID;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TablePrefixTest {

    private static final Duration BRIEF = Duration.ofMillis(1);
    private static final Duration LONG = Duration.ofHours(1);

    private final String schema = "s" + UUID.randomUUID().toString().replace("-", "");

    @Test
    void onH2() throws SQLException {
        assertTheTablesLiveInAnotherSchema("jdbc:h2:mem:" + schema);
    }

    @Test
    @Tag("server")
    void onPostgres() throws SQLException {
        assertTheTablesLiveInAnotherSchema(TestServers.postgres().newDatabase().url());
    }

    @Test
    @Tag("server")
    void onMariadb() throws SQLException {
        assertTheTablesLiveInAnotherSchema(TestServers.mariadb().newDatabase().url());
    }

    @Test
    @Tag("server")
    void onMysql() throws SQLException {
        assertTheTablesLiveInAnotherSchema(TestServers.mysql().newDatabase().url());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", " ", "1a", "a-b", "a.b.c", ".a", "a.1", "\"a\".", "a; DROP TABLE b; --", "a\n", "é", ":id"})
    void whatIsNoIdentifierIsRefused(String prefix) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> open(new HikariDataSource(), SchemaInitialization.ALWAYS, prefix))
                .withMessageContainingAll("table prefix", "billing.extrafun_");
    }

    @Test
    void aPrefixIsRefusedBeforeTheDatabaseWouldCutIt() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> open(new HikariDataSource(), SchemaInitialization.ALWAYS, "a".repeat(53)));
    }

    private void assertTheTablesLiveInAnotherSchema(String url) throws SQLException {
        String prefix = schema + "." + "x".repeat(51) + "_";
        try (HikariDataSource pool = SqlServer.pool(url, 2);
                Connection connection = pool.getConnection();
                Statement sql = connection.createStatement()) {
            assertThatThrownBy(open(pool, SchemaInitialization.NEVER, prefix).claims()::verify)
                    .isInstanceOf(StoreException.class)
                    .hasMessageContainingAll(prefix + "once does not exist", "changed to that table name");
            sql.execute("CREATE SCHEMA " + schema);

            Store store = open(pool, SchemaInitialization.ALWAYS, prefix);
            useEveryStatement(store.snapshots());
            useEveryStatement(store.claims());
            connection.setAutoCommit(false);
            useEveryStatement(store.claims().joining(dataSource -> connection).orElseThrow());
            connection.commit();

            assertThat(rowsOf(sql, prefix + "snapshot")).isEqualTo(2);
            assertThat(rowsOf(sql, prefix + "once")).isZero();
            assertThatThrownBy(() -> rowsOf(sql, "extrafun_once")).isInstanceOf(SQLException.class);
        }
    }

    private static void useEveryStatement(SnapshotStore snapshots) {
        SnapshotId id = new SnapshotId("default", "stats");
        StoredSnapshot first = StoredSnapshot.of(new byte[] {1});
        StoredSnapshot second = StoredSnapshot.of(new byte[] {2});

        assertThat(snapshots.replace(id, null, first)).isTrue();
        assertThat(snapshots.replace(id, first.tag(), second)).isTrue();
        assertThat(snapshots.repair(id, second.tag(), first)).isTrue();
        snapshots.keep(id, "label", second.content());

        assertThat(snapshots.current(id)).isPresent();
        assertThat(snapshots.previous(id)).isPresent();
        assertThat(snapshots.kept(id)).containsOnlyKeys("label");
        assertThat(snapshots.names("default")).containsExactly("stats");
    }

    private static void useEveryStatement(ClaimStore claims) {
        assertThat(claims.release(acquire(claims, BRIEF, null))).isTrue();
        assertThat(claims.renew(acquire(claims, BRIEF, null))).isTrue();
        Claim successor = acquire(claims, LONG, null);
        assertThat(claims.complete(successor, new byte[1])).isTrue();
        assertThat(claims.forget(successor.key())).isTrue();
        assertThat(claims.complete(acquire(claims, LONG, BRIEF), new byte[1])).isTrue();
        Signal.spinUntil(() -> claims.purge(10) == 1);
    }

    private static Claim acquire(ClaimStore claims, Duration lease, Duration ttl) {
        String owner = UUID.randomUUID().toString().replace("-", "");
        Claim claim = new Claim(new ClaimStore.Key("charge", "a".repeat(64)), owner, null, lease, ttl);
        Signal.spinUntil(() -> claims.claim(claim, Duration.ZERO) instanceof Acquired);
        return claim;
    }

    private static int rowsOf(Statement sql, String table) throws SQLException {
        try (ResultSet count = sql.executeQuery("SELECT COUNT(*) FROM " + table)) {
            count.next();
            return count.getInt(1);
        }
    }

    private static Store open(DataSource dataSource, SchemaInitialization initialization, String prefix) {
        return new JdbcStore(dataSource, StoreSettings.of("shop"), initialization, prefix);
    }
}
