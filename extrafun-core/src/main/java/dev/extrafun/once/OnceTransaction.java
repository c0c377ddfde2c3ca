package dev.extrafun.once;

import java.sql.Connection;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * An open transaction, as a durable operation needs to see it. The starter provides it for Spring's transactions;
 * implement it to {@linkplain OnceRunner.Builder#transactions connect} another kind. One transaction is always the same
 * object, and is used only on its own thread.
 */
public interface OnceTransaction {

    /** Whether the transaction may not write. */
    boolean isReadOnly();

    /** The connection on which this transaction uses {@code dataSource}, or null if it does not cover that one. */
    @Nullable
    Connection connectionTo(DataSource dataSource);

    /** Tells {@code listener} what becomes of the work that is done from now on. */
    void addListener(Listener listener);

    /**
     * The next transaction further out that the work also takes part in, because it is open on another resource and is not
     * suspended; null if there is none. A result counts only if that one commits too.
     */
    default @Nullable OnceTransaction enclosing() {
        return null;
    }

    /** Follows one call's share of a transaction. */
    interface Listener {

        /** The transaction is about to commit. An exception must roll it back. */
        void beforeCommit();

        /** Called once: after the commit, or on a rollback, also one to an earlier savepoint. Never throws. */
        void ended(boolean committed);
    }
}
