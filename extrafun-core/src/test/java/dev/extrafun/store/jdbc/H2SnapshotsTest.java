package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import org.junit.jupiter.api.Test;

class H2SnapshotsTest extends JdbcSnapshotsContract {

    @Override
    String url() {
        return "jdbc:h2:mem:" + namespace;
    }

    @Override
    String dialect() {
        return "h2";
    }

    @Test
    void anEmbeddedDatabaseGetsItsTableAtFirstUseAndNotBefore() throws Exception {
        try (HikariDataSource pool = SqlServer.pool(url(), 2);
                Connection connection = pool.getConnection()) {
            SnapshotStore embedded = snapshotsOn(pool, SchemaInitialization.EMBEDDED);
            assertThat(hasTable(connection)).isFalse();

            embedded.current(ID);
            assertThat(hasTable(connection)).isTrue();
        }
    }

    @Test
    void anotherDatabaseIsRefusedByName() {
        DatabaseMetaData oracle = (DatabaseMetaData) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DatabaseMetaData.class}, (self, method, args) -> "Oracle");

        assertThatThrownBy(() -> Dialect.of(oracle))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("Oracle", "MySQL 8, PostgreSQL, MariaDB or H2");
    }

    @Test
    void anOldMysqlIsRefused() {
        DatabaseMetaData old = (DatabaseMetaData) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DatabaseMetaData.class},
                (self, method, args) -> method.getReturnType() == int.class ? 5 : "MySQL");

        assertThatThrownBy(() -> Dialect.of(old)).hasMessageContaining("MySQL before version 8");
    }

    private static boolean hasTable(Connection connection) throws Exception {
        return connection.getMetaData().getTables(null, null, "EXTRAFUN%", null).next();
    }
}
