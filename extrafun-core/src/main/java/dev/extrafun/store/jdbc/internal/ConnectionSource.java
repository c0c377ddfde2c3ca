package dev.extrafun.store.jdbc.internal;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Lends the JDBC store connections that are outside any transaction. */
public interface ConnectionSource {

    /** Work on a connection that it must not close. */
    interface Work<T extends @Nullable Object> {

        /** Does the work. */
        T on(Connection connection) throws SQLException;
    }

    /**
     * Runs {@code work} on a connection, and takes that back.
     *
     * @param limit how long to wait for the connection, where the source can shorten its own wait; or null
     */
    <T extends @Nullable Object> T use(@Nullable Duration limit, Work<T> work) throws SQLException;

    /** Whether the connections come from a pool that the application's callers cannot use up. */
    boolean isOwnPool();

    /** The connections of one of the application's data sources. */
    record Shared(DataSource dataSource) implements ConnectionSource {

        @Override
        public <T extends @Nullable Object> T use(@Nullable Duration limit, Work<T> work) throws SQLException {
            try (Connection connection = dataSource.getConnection()) {
                return work.on(connection);
            }
        }

        @Override
        public boolean isOwnPool() {
            return false;
        }
    }
}
