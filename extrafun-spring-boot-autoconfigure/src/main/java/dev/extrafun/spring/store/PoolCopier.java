package dev.extrafun.spring.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Opens pools that connect as one of the application's pools does. */
interface PoolCopier {

    String HIKARI = "com.zaxxer.hikari.HikariDataSource";
    String TOMCAT = "org.apache.tomcat.jdbc.pool.DataSource";
    String DBCP2 = "org.apache.commons.dbcp2.BasicDataSource";
    List<String> POOL_TYPES = List.of(HIKARI, TOMCAT, DBCP2);

    /** An open copy. */
    interface Copy {

        Connection connect(Duration limit) throws SQLException;

        void close() throws Exception;
    }

    /** Returns null for a data source that is no pool of a known kind. */
    static @Nullable PoolCopier of(DataSource pool) {
        for (Class<?> type = pool.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(HIKARI)) {
                return new HikariCopier(pool);
            }
            if (POOL_TYPES.contains(type.getName())) {
                return new PropertyCopier(pool, type.asSubclass(DataSource.class));
            }
        }
        return null;
    }

    /** Whether a copy's connections are known to be set up as the original's are, and so to see the same tables. */
    boolean isExact();

    /** Whether the application has closed the original. */
    boolean isClosed();

    /** How long the original lets a caller wait for a connection. */
    Duration connectionTimeout();

    /**
     * Opens a copy that connects only on demand.
     *
     * @throws SQLException or an unchecked one, if the copy cannot connect now
     */
    Copy open(String name, int maxSize, ThreadFactory threads) throws SQLException;
}
