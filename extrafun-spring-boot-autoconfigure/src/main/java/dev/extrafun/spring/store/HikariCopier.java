package dev.extrafun.spring.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.metrics.MetricsTrackerFactory;
import com.zaxxer.hikari.pool.HikariPool;
import com.zaxxer.hikari.util.Credentials;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Copies all of a HikariCP pool's settings, such as its schema, its driver's properties and its initial SQL. */
final class HikariCopier implements PoolCopier {

    /** Each connection to an H2 database without a name gets a database of its own. */
    private static final Pattern PRIVATE_DATABASE = Pattern.compile("jdbc:h2:mem:(;.*)?");

    private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(30);

    private final HikariDataSource original;

    HikariCopier(DataSource original) {
        this.original = (HikariDataSource) original;
    }

    @Override
    public boolean isExact() {
        return ClassUtils.getMethod(original.getClass(), "getConnection").getDeclaringClass() == HikariDataSource.class
                && !PRIVATE_DATABASE
                        .matcher(String.valueOf(original.getJdbcUrl()))
                        .matches();
    }

    @Override
    public boolean isClosed() {
        return original.isClosed();
    }

    @Override
    public Duration connectionTimeout() {
        return Duration.ofMillis(original.getConnectionTimeout());
    }

    @Override
    public Copy open(String name, int maxSize, ThreadFactory threads) throws SQLException {
        // A database in memory lives only while it has a connection, and ours close when they are idle.
        if (String.valueOf(original.getJdbcUrl()).startsWith("jdbc:h2:mem:")
                && original.getHikariPoolMXBean() == null
                && !original.isClosed()) {
            original.getConnection().close();
        }
        HikariConfig settings = new Settings(original);
        original.copyStateTo(settings);
        settings.setPoolName(name);
        settings.setMaximumPoolSize(maxSize);
        settings.setMinimumIdle(0);
        settings.setIdleTimeout(IDLE_TIMEOUT.toMillis());
        settings.setInitializationFailTimeout(1);
        settings.setAutoCommit(true);
        settings.setRegisterMbeans(false);
        settings.setAllowPoolSuspension(false);
        if (settings.getThreadFactory() == null) {
            settings.setThreadFactory(threads);
        }
        // Unlike a HikariDataSource, the pool itself takes a limit for each wait, and opens and closes without logging.
        HikariPool pool = new HikariPool(settings);
        return new Copy() {
            @Override
            public Connection connect(Duration limit) throws SQLException {
                return pool.getConnection(Math.max(1, limit.toMillis()));
            }

            @Override
            public void close() throws InterruptedException {
                pool.shutdown();
            }
        };
    }

    /** Follows the original's credentials as they rotate, and stays out of its meters and health checks. */
    private static final class Settings extends HikariConfig {

        private final HikariConfig original;

        Settings(HikariConfig original) {
            this.original = original;
        }

        @Override
        public Credentials getCredentials() {
            return original.getCredentials();
        }

        @Override
        public String getUsername() {
            return original.getUsername();
        }

        @Override
        public String getPassword() {
            return original.getPassword();
        }

        @Override
        public @Nullable MetricsTrackerFactory getMetricsTrackerFactory() {
            return null;
        }

        @Override
        public @Nullable Object getMetricRegistry() {
            return null;
        }

        @Override
        public @Nullable Object getHealthCheckRegistry() {
            return null;
        }
    }
}
