package dev.extrafun.once;

import static dev.extrafun.once.Callers.until;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import dev.extrafun.store.jdbc.internal.Routable;
import dev.extrafun.testing.SqlServer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class RoutedStoreTest {

    private static final ThreadLocal<DatabaseRoute> TENANT = new ThreadLocal<>();

    @Test
    void expiredResultsArePurgedInEachDatabaseThatGotOne() {
        try (HikariDataSource a = h2();
                HikariDataSource b = h2()) {
            JdbcStore store = new JdbcStore(a, StoreSettings.of("tenants"), SchemaInitialization.ALWAYS);
            ((Routable) store.claims()).routeBy(TENANT::get);
            try (OnceRunner runner = OnceRunner.builder()
                    .store(() -> store)
                    .purgeInterval(Duration.ofMillis(5))
                    .build()) {
                OnceOperation<Integer> brief =
                        runner.operation("brief").ttl(Duration.ofMillis(1)).durable(Integer.class);
                for (DataSource tenant : List.of(a, b)) {
                    TENANT.set(DatabaseRoute.through(tenant));
                    brief.call(() -> 1);
                }
                TENANT.remove();

                until(() -> isEmpty(a) && isEmpty(b));
            }
        }
    }

    private static HikariDataSource h2() {
        return SqlServer.pool("jdbc:h2:mem:" + UUID.randomUUID(), 2);
    }

    private static boolean isEmpty(DataSource database) throws SQLException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT 1 FROM extrafun_once")) {
            return !rows.next();
        }
    }
}
