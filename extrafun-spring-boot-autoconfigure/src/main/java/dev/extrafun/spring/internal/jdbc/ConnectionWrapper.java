package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.spring.internal.transaction.ConnectionTransaction;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** Wraps a connection's statements, and keeps a transaction that a stop has broken into from committing. */
final class ConnectionWrapper extends JdbcWrapper<Connection> {

    /** PostgreSQL's answer to anything but a rollback, once a statement of the transaction has failed. */
    private static final String TRANSACTION_IS_ABORTED = "25P02";

    final CancelMode mode;
    final ConnectionTransaction transaction;

    private volatile boolean cancelledSinceLastCommit;

    ConnectionWrapper(Connection target, CancelMode mode) {
        super(target);
        this.mode = mode;
        this.transaction = new ConnectionTransaction(target);
    }

    /** A routing {@code DataSource} may pass on a connection that is wrapped already. */
    static Object wrap(Connection connection, CancelMode mode) {
        return unwrap(connection) != connection ? connection : new ConnectionWrapper(connection, mode).newProxy();
    }

    @Override
    @Nullable
    Object handle(Object proxy, Method method, @Nullable Object @Nullable [] arguments) throws Exception {
        String name = method.getName();
        if (arguments == null && name.equals("commit")) {
            commit();
            return null;
        }
        if (arguments == null && name.equals("rollback")) {
            cancelledSinceLastCommit = false;
            transaction.rollback();
            return null;
        }
        if (arguments != null && name.equals("setAutoCommit")) {
            transaction.setAutoCommit(Boolean.TRUE.equals(arguments[0]));
            return null;
        }
        Object result = forward(method, arguments);
        return result instanceof Statement statement && method.getReturnType().isInterface()
                ? new StatementWrapper(statement, this, proxy).newProxy()
                : result;
    }

    void noteCancel() {
        cancelledSinceLastCommit = true;
    }

    private void commit() throws SQLException {
        if (cancelledSinceLastCommit) {
            cancelledSinceLastCommit = false;
            refuseAbortedTransaction();
        }
        transaction.commit();
    }

    /**
     * A caller may catch the expiry and go on to commit its own transaction. If the cancel has aborted that, PostgreSQL's
     * driver would roll it back and report success.
     */
    private void refuseAbortedTransaction() throws SQLException {
        // On a virtual thread, a pending interrupt would close the connection.
        try (Limit.Handle shield = TaskContext.current() instanceof Limit limit ? limit.shield() : null) {
            target.setSavepoint();
        } catch (SQLException refused) {
            if (TRANSACTION_IS_ABORTED.equals(refused.getSQLState())) {
                transaction.rollback();
                throw new SQLException(
                        "The transaction was rolled back, because a limit cancelled one of its statements. To go on"
                                + " after an expiry, give the limited work a transaction of its own, or a savepoint.",
                        TRANSACTION_IS_ABORTED,
                        refused);
            }
            // Any other refusal, as from a driver without savepoints, says nothing about the commit.
        }
    }
}
