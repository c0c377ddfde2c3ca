package dev.extrafun.store.jdbc;

import dev.extrafun.store.StoreException;
import dev.extrafun.store.ValueTooLargeException;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.task.Tasks;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs a store's statements on connections of its own, and explains their failures. */
final class Database {

    private static final int PACKET_TOO_LARGE = 1153;
    private static final int H2_ADMIN_RIGHTS_REQUIRED = 90040;

    /** A timeout breaks the connection, so a short lease must not make one out of an ordinary delay. */
    private static final Duration SHORTEST_RENEWAL_LIMIT = Duration.ofSeconds(1);

    /** Work on a connection that it must not close. */
    interface Work<T extends @Nullable Object> {
        T on(Connection connection) throws SQLException;
    }

    private record Server(Dialect dialect, boolean embedded, boolean h2OnDisk) {}

    private final ConnectionSource connections;
    private final SchemaInitialization initialization;
    private volatile @Nullable Server server;

    Database(ConnectionSource connections, SchemaInitialization initialization) {
        this.connections = connections;
        this.initialization = initialization;
    }

    /** Returns the dialect, connecting if this is the first use. */
    Dialect dialect() {
        Server known = server;
        return known != null ? known.dialect() : run("connect", this::dialect);
    }

    /** Returns the dialect without taking a second connection. */
    Dialect dialect(Connection connection) throws SQLException {
        return server(connection).dialect();
    }

    boolean mayCreateTables(Connection connection) throws SQLException {
        return initialization == SchemaInitialization.ALWAYS
                || (initialization == SchemaInitialization.EMBEDDED
                        && server(connection).embedded());
    }

    /** Runs work in auto-commit mode, shielded from interrupts. The action completes "The store cannot ...". */
    <T extends @Nullable Object> T run(String action, Work<T> work) {
        return run(action, 0, work);
    }

    /** Like {@link #run(String, Work)}, for work that sends a value of {@code valueSize} bytes. */
    <T extends @Nullable Object> T run(String action, long valueSize, Work<T> work) {
        return run(action, valueSize, null, work);
    }

    /** Like {@link #run(String, Work)}, but gives up while there is time to renew {@code lease} on another connection. */
    <T extends @Nullable Object> T runRenewal(String action, Duration lease, Work<T> work) {
        Duration limit = Collections.max(List.of(lease.dividedBy(6), SHORTEST_RENEWAL_LIMIT));
        return run(action, 0, limit, connection -> {
            try (Reset reset = limitNetworkWaits(connection, limit)) {
                return work.on(connection);
            }
        });
    }

    /** Whether the connections come from a pool that the application's callers cannot use up. */
    boolean hasOwnPool() {
        return connections.isOwnPool();
    }

    /** Makes what was just committed survive a crash: H2 by default writes to its file half a second later. */
    void flush(Connection connection) throws SQLException {
        if (server(connection).h2OnDisk()) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("CHECKPOINT SYNC");
            } catch (SQLException e) {
                if (e.getErrorCode() != H2_ADMIN_RIGHTS_REQUIRED) {
                    throw e;
                }
            }
        }
    }

    /** Explains a failure. For one that may be due to the size of the value, it takes a connection to find out. */
    StoreException failure(String action, long valueSize, SQLException cause) {
        String problem = "The JDBC store cannot " + action + ": ";
        long packetLimit = valueSize > 0 && mayBePacketLimit(cause) ? packetLimit() : Long.MAX_VALUE;
        // Escaping can double a value on its way to the server.
        if (2 * valueSize + 1024 > packetLimit) {
            return new ValueTooLargeException(
                    problem + "a value of " + valueSize + " bytes does not fit the server's max_allowed_packet of "
                            + packetLimit + " bytes.",
                    "Raise max_allowed_packet to twice the size of the largest value, or store less.",
                    cause);
        }
        return new StoreException(
                problem + cause.getMessage() + " (SQL state " + cause.getSQLState() + ").",
                "Check that the database is up and that the application's DataSource may use it.",
                cause);
    }

    private <T extends @Nullable Object> T run(
            String action, long valueSize, @Nullable Duration waitLimit, Work<T> work) {
        return Tasks.shielded(() -> {
            AtomicBoolean connected = new AtomicBoolean();
            try {
                return connections.use(waitLimit, connection -> {
                    connected.set(true);
                    return inAutoCommit(connection, work);
                });
            } catch (SQLException e) {
                // Without a connection nothing was sent, so the value's size is not to blame.
                throw failure(action, connected.get() ? valueSize : 0, e);
            }
        });
    }

    private static Reset limitNetworkWaits(Connection connection, Duration limit) throws SQLException {
        try {
            int before = connection.getNetworkTimeout();
            int millis = (int) Math.min(limit.toMillis(), before == 0 ? Integer.MAX_VALUE : before);
            connection.setNetworkTimeout(Runnable::run, millis);
            return () -> connection.setNetworkTimeout(Runnable::run, before);
        } catch (SQLFeatureNotSupportedException onlyTheDriversOwnLimit) {
            return () -> {};
        }
    }

    // MariaDB and MySQL drop the connection over a packet that is too large, often before its error can be read.
    private boolean mayBePacketLimit(SQLException failure) {
        Server known = server;
        return known != null
                && known.dialect().hasPacketLimit()
                && (failure.getErrorCode() == PACKET_TOO_LARGE
                        || String.valueOf(failure.getSQLState()).startsWith("08")
                        || String.valueOf(failure.getMessage()).contains("max_allowed_packet"));
    }

    private long packetLimit() {
        try {
            return connections.use(null, connection -> {
                try (Statement statement = connection.createStatement();
                        ResultSet row = statement.executeQuery("SELECT @@max_allowed_packet")) {
                    return row.next() ? row.getLong(1) : Long.MAX_VALUE;
                }
            });
        } catch (SQLException serverIsDown) {
            return Long.MAX_VALUE;
        }
    }

    private <T extends @Nullable Object> T inAutoCommit(Connection connection, Work<T> work) throws SQLException {
        server(connection);
        if (connection.getAutoCommit()) {
            return work.on(connection);
        }
        connection.setAutoCommit(true);
        try (Reset reset = () -> connection.setAutoCommit(false)) {
            return work.on(connection);
        }
    }

    private Server server(Connection connection) throws SQLException {
        Server known = server;
        if (known == null) {
            Dialect dialect = Dialect.of(connection.getMetaData());
            String url = String.valueOf(connection.getMetaData().getURL());
            boolean remote = url.startsWith("jdbc:h2:tcp:") || url.startsWith("jdbc:h2:ssl:");
            boolean h2 = dialect == Dialect.H2;
            known = new Server(dialect, h2 && !remote, h2 && !url.contains("mem:"));
            server = known;
        }
        return known;
    }

    private interface Reset extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }
}
