package dev.extrafun.spring.internal.transaction;

import dev.extrafun.task.internal.Limit;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Keeps a stopped transaction from committing on one JDBC connection, whoever began it: the application by hand, or a
 * manager that we cannot find. The connection's wrapper passes these calls through here.
 */
public final class ConnectionTransaction {

    private static final boolean SPRING_TRANSACTIONS =
            ClassUtils.isPresent(TransactionTracking.LISTENER, ConnectionTransaction.class.getClassLoader());

    private final Connection connection;

    /** Null until it is set or needed. */
    private @Nullable Boolean autoCommit;

    private boolean open;
    private @Nullable WorkUnderLimit work;

    /** Guards the transactions on {@code connection}, which is the one inside the wrapper. */
    public ConnectionTransaction(Connection connection) {
        this.connection = connection;
    }

    /** Without auto-commit, the first statement after a commit or rollback begins the next transaction. */
    public void statementStarts() throws SQLException {
        if (autoCommit == null) {
            autoCommit = connection.getAutoCommit();
        }
        if (!autoCommit) {
            begin();
        }
    }

    /** Switching auto-commit on commits what is open, so it is guarded like a commit. */
    public void setAutoCommit(boolean on) throws SQLException {
        if (!on) {
            begin();
            connection.setAutoCommit(false);
            autoCommit = false;
            return;
        }
        try {
            if (open && work != null) {
                commit();
            }
        } finally {
            open = false;
            autoCommit = true;
            // On a virtual thread, a pending interrupt would close a connection that is fit to go back to its pool.
            try (Limit.Handle shield = WorkUnderLimit.shieldThread()) {
                connection.setAutoCommit(true);
            }
        }
    }

    /** Commits, unless a stop has broken into the transaction. Then it rolls back, and throws the stop's exception. */
    public void commit() throws SQLException {
        WorkUnderLimit ending = end();
        if (SPRING_TRANSACTIONS && SpringSide.hasDecidedToCommit()) {
            connection.commit();
            return;
        }
        boolean tookPendingInterrupt = ending != null && ending.tookPendingInterrupt();
        try (Limit.Handle shield = WorkUnderLimit.shieldThread()) {
            if (ending != null) {
                rollBackIfStopped(ending, tookPendingInterrupt);
            }
            connection.commit();
        }
    }

    /** Rolls back, undisturbed by any stop. */
    public void rollback() throws SQLException {
        end();
        if (SPRING_TRANSACTIONS) {
            SpringSide.follow();
        }
        try (Limit.Handle shield = WorkUnderLimit.shieldThread()) {
            connection.rollback();
        }
    }

    private void rollBackIfStopped(WorkUnderLimit ending, boolean tookPendingInterrupt) {
        try {
            ending.requireUndisturbed(tookPendingInterrupt);
        } catch (RuntimeException stopped) {
            try {
                connection.rollback();
            } catch (SQLException broken) {
                stopped.addSuppressed(broken);
            }
            throw stopped;
        }
    }

    private void begin() {
        if (!open) {
            open = true;
            work = WorkUnderLimit.beginHere();
        }
    }

    private @Nullable WorkUnderLimit end() {
        WorkUnderLimit ending = open ? work : null;
        open = false;
        work = null;
        return ending;
    }

    /** A class of its own, loaded only beside Spring's transactions. */
    private static final class SpringSide {

        static boolean hasDecidedToCommit() {
            FollowedTransaction innermost = Transactions.innermost();
            if (innermost != null && innermost.isCommitting()) {
                return true;
            }
            follow();
            return false;
        }

        /** This is the last chance to adopt the transaction of an unknown manager before its callbacks run. */
        static void follow() {
            var unused = Transactions.current();
        }
    }
}
