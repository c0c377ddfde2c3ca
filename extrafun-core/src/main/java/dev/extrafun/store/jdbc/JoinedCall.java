package dev.extrafun.store.jdbc;

import java.sql.Connection;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** One call's part in its caller's transaction. Only that transaction's thread uses it. */
final class JoinedCall {

    private static final long DEADLOCK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    final Connection connection;

    private final Database database;
    private long lastDeadlockCheck = System.nanoTime();

    JoinedCall(Connection connection, Database database) {
        this.connection = connection;
        this.database = database;
    }

    /**
     * Runs a query on a second connection, where it sees the latest commits and leaves no lock in the transaction. Empty
     * if that connection would have to come from the application's pool, which callers like this one may have used up.
     */
    <T> Optional<T> lookFromOutside(Database.Work<T> query) {
        return database.hasOwnPool() ? Optional.of(database.run("claim a key", query)) : Optional.empty();
    }

    /** True once for each second that this call has been waiting. */
    boolean isDeadlockCheckDue() {
        long now = System.nanoTime();
        boolean due = now - lastDeadlockCheck >= DEADLOCK_CHECK_NANOS;
        if (due) {
            lastDeadlockCheck = now;
        }
        return due;
    }
}
