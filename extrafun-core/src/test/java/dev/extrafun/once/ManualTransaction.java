package dev.extrafun.once;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;

/** A transaction on plain JDBC, as an application without Spring would connect one. It takes a connection when asked. */
final class ManualTransaction implements OnceTransaction {

    private static final ThreadLocal<ManualTransaction> CURRENT = new ThreadLocal<>();

    private final List<Listener> listeners = new ArrayList<>();
    private final boolean readOnly;
    private Connection connection;

    private ManualTransaction(boolean readOnly) {
        this.readOnly = readOnly;
        CURRENT.set(this);
    }

    static ManualTransaction begin() {
        return new ManualTransaction(false);
    }

    static ManualTransaction beginReadOnly() {
        return new ManualTransaction(true);
    }

    static ManualTransaction current() {
        return CURRENT.get();
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public Connection connectionTo(DataSource dataSource) {
        try {
            if (connection == null) {
                connection = dataSource.getConnection();
                connection.setAutoCommit(false);
            }
            return connection;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    void execute(String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    void commit() throws SQLException {
        try {
            listeners.forEach(Listener::beforeCommit);
        } catch (RuntimeException e) {
            rollBack();
            throw e;
        }
        end(true);
    }

    void rollBack() throws SQLException {
        end(false);
    }

    private void end(boolean committed) throws SQLException {
        CURRENT.remove();
        try (Connection taken = connection) {
            if (taken != null && committed) {
                taken.commit();
            } else if (taken != null) {
                taken.rollback();
            }
        }
        listeners.forEach(listener -> listener.ended(committed));
    }
}
