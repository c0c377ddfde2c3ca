package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * In MySQL only a SELECT can refuse to wait for a lock, and a write waits for a second at least. So an update follows
 * a SELECT that has found its row unlocked, and an insert runs under the shortest lock timeout.
 */
final class MysqlClaimSql extends InnodbClaimSql {

    private static final int DEADLOCK = 1213;

    private final NamedSql insert = new NamedSql(insertIfAbsent);
    private final NamedSql update = new NamedSql(takeOver);
    private final NamedSql requireUnlocked = new NamedSql(selectLease + " FOR UPDATE NOWAIT");
    private final NamedSql queueBriefly =
            new NamedSql("SELECT /*+ MAX_EXECUTION_TIME(10) */ 1 FROM " + table + " WHERE " + KEY + " FOR SHARE");
    private final NamedSql shortenLockWait =
            new NamedSql("SET @extrafun_lock_wait = @@innodb_lock_wait_timeout, innodb_lock_wait_timeout = 1");
    private final NamedSql restoreLockWait = new NamedSql("SET innodb_lock_wait_timeout = @extrafun_lock_wait");

    MysqlClaimSql(String table) {
        super(table, "", query -> query + " FOR SHARE NOWAIT");
    }

    @Override
    Answer claim(Connection connection, Bid bid) throws SQLException {
        ClaimRow found = read.row(connection, bid.values());
        if (found != null && !found.free()) {
            return ClaimRow.answer(found, bid.claim());
        }
        return inTurn(connection, bid, 0, same -> insertOrTakeOver(connection, bid));
    }

    private Answer insertOrTakeOver(Connection connection, Bid bid) throws SQLException {
        try {
            ClaimRow found = readLatest.row(connection, bid.values());
            boolean taken = found == null
                    ? insert(connection, bid.values())
                    : found.free() && takeOver(connection, bid.values());
            return taken ? new Acquired() : ClaimRow.answer(found, bid.claim());
        } catch (SQLException e) {
            // In auto-commit mode a deadlock costs nothing but this attempt.
            if (e.getErrorCode() != DEADLOCK) {
                requireLocked(e);
            }
            return new Busy(null, true);
        }
    }

    @Override
    void queue(Connection connection, Function<String, Object> values, @Nullable Sighting seen) throws SQLException {
        // In any other case, the insert queues.
        if (seen != null && seen.locked()) {
            queueBriefly.query(connection, values, ResultSet::next);
        }
    }

    @Override
    boolean insert(Connection connection, Function<String, Object> values) throws SQLException {
        // No look shows a locked gap, so this may have to queue. As it has the turn, it is the only insert that does.
        shortenLockWait.update(connection, values);
        try (Cleanup lockWait = () -> restoreLockWait.update(connection, values)) {
            return insert.update(connection, values) == 1;
        }
    }

    @Override
    boolean insertsWithoutWaiting() {
        return false;
    }

    @Override
    boolean takeOver(Connection connection, Function<String, Object> values) throws SQLException {
        return requireUnlocked.query(connection, values, ResultSet::next) && update.update(connection, values) == 1;
    }

    @Override
    boolean extendLease(Connection connection, Function<String, Object> values) throws SQLException {
        return requireUnlocked.query(connection, values, ResultSet::next)
                && renewInTransaction.update(connection, values) == 1;
    }

    @Override
    int deleteExpired(Connection connection, Function<String, Object> values, List<String> ids) throws SQLException {
        NamedSql delete = new NamedSql("DELETE " + table + " FROM (SELECT id AS unlocked_id FROM " + table
                + " FORCE INDEX (PRIMARY) WHERE " + expiredAmong(ids.size())
                + " LIMIT :limit FOR UPDATE SKIP LOCKED) ids"
                + " STRAIGHT_JOIN " + table + " FORCE INDEX (PRIMARY) ON namespace = :namespace AND id = unlocked_id");
        return delete.update(connection, withIds(values, ids));
    }
}
