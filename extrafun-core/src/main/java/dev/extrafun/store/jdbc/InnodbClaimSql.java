package dev.extrafun.store.jdbc;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What MySQL and MariaDB share. Four habits of InnoDB shape a claim.
 *
 * <ul>
 *   <li>When a holder rolls back, the inserts that were queued for its row get gap locks, deadlock, and lose their
 *       transactions. So a claim that meets a lock does not queue: it says "busy", and is repeated.
 *   <li>A transaction sees the latest form of a row only by locking it, and keeps that lock until it ends. A holder
 *       outside any transaction could then never record its result. So a transaction first looks at the key on a second
 *       connection, and leaves a leased row alone.
 *   <li>Two claims that both have a shared lock on a row cannot take it over. So the claims of a key take turns, through a
 *       named lock that each holds for just its own statements. It also keeps what was seen from outside true.
 *   <li>A lock on a row becomes one on its gap if the row is absent or rolled back, or its page splits. Nobody else can
 *       then insert there. So a claim that may have locked its key's gap inserts within the same turn. And no insert
 *       waits long, since the gap's holder may be waiting for the turn, which InnoDB would not see as a deadlock.
 * </ul>
 */
abstract sealed class InnodbClaimSql extends ClaimSql permits MariadbClaimSql, MysqlClaimSql {

    /** Unlike UNIX_TIMESTAMP(NOW()), this does not pass through the session's time zone. */
    static final String NOW = "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(6)) DIV 1000)";

    private static final int LOCK_WAIT_TIMEOUT = 1205;

    /** The lock wait timeout, MySQL's NOWAIT, and the statement timeouts of MySQL and MariaDB. */
    private static final Set<Integer> GAVE_UP_WAITING = Set.of(LOCK_WAIT_TIMEOUT, 3572, 3024, 1969);

    private static final int RENEWAL_ATTEMPTS = 10;
    private static final long RENEWAL_PAUSE_NANOS = MILLISECONDS.toNanos(5);

    /**
     * A key as a second connection sees it.
     *
     * @param row the committed row without its result; it counts as free unless it has a lease that is not over
     * @param locked whether a transaction, which may be the asking one, is known to have written the key
     */
    record Sighting(@Nullable ClaimRow row, boolean locked) {

        boolean isAbsent() {
            return row == null && !locked;
        }
    }

    /** Selects the row of a {@link Sighting}. */
    final String selectLease = "SELECT format, owner, fingerprint, NULL, (lease_until > " + NOW + ") IS NOT TRUE FROM "
            + table + " WHERE " + KEY;

    final String insertIfAbsent = "INSERT IGNORE " + into + " VALUES (" + newRow + ")";

    final NamedSql readLatest;
    final NamedSql endTurn = new NamedSql("SELECT RELEASE_LOCK(:id)");

    private final NamedSql readLease = new NamedSql(selectLease);
    private final NamedSql readLatestLease;
    private final NamedSql awaitTurn = new NamedSql("SELECT GET_LOCK(:id, :seconds)");
    private final NamedSql timeoutRollsBack = new NamedSql("SELECT @@innodb_rollback_on_timeout");
    private final NamedSql expired = new NamedSql("SELECT id FROM " + table + " WHERE namespace = :namespace"
            + " AND format = 1 AND expires_at <= " + NOW + " ORDER BY expires_at LIMIT :limit");

    /** {@code sharing} makes a query read the latest form of a row under a shared lock, and fail if it is locked. */
    InnodbClaimSql(String table, String onLatest, UnaryOperator<String> sharing) {
        super(table, NOW, ":ttl", onLatest);
        readLatestLease = new NamedSql(sharing.apply(selectLease));
        readLatest = new NamedSql(sharing.apply(select));
    }

    /**
     * Queues for whatever keeps the claim from its key: for some milliseconds behind a row's holder, and for a second
     * behind a gap's. It may insert the claim's row, but does not lock the gap of a key that has none.
     */
    abstract void queue(Connection connection, Function<String, Object> values, @Nullable Sighting seen)
            throws SQLException;

    /** Returns false, and leaves a shared lock, if there is a row. Fails if the row or its gap is locked. */
    abstract boolean insert(Connection connection, Function<String, Object> values) throws SQLException;

    /** Whether {@link #insert} fails at once when it meets a lock. */
    abstract boolean insertsWithoutWaiting();

    /** Returns false if the row is not free, and fails if it is locked. */
    abstract boolean takeOver(Connection connection, Function<String, Object> values) throws SQLException;

    /** Returns false if the row is not this claim's, and fails if it is locked. */
    abstract boolean extendLease(Connection connection, Function<String, Object> values) throws SQLException;

    /** Deletes those of the given rows that are still expired and are not locked. */
    abstract int deleteExpired(Connection connection, Function<String, Object> values, List<String> ids)
            throws SQLException;

    @Override
    final Answer claimInTransaction(JoinedCall call, Bid bid) throws SQLException {
        return inTurn(call.connection, bid, 1, connection -> {
            boolean checksForDeadlock = call.isDeadlockCheckDue();
            Sighting seen = call.lookFromOutside(outside -> look(outside, bid.values(), checksForDeadlock))
                    .orElse(null);
            if (seen != null && seen.row() != null && !seen.row().free()) {
                return ClaimRow.answer(seen.row(), bid.claim());
            }
            if (checksForDeadlock) {
                revealDeadlock(connection, bid, seen);
            }
            return insertOrRead(connection, bid, seen);
        });
    }

    /** Looks at a key on a connection in auto-commit mode, without waiting. */
    private Sighting look(Connection connection, Function<String, Object> values, boolean checksForDeadlock)
            throws SQLException {
        // Looking for a lock locks an absent key's gap for a moment, which would fail the inserts of its neighbours.
        if (insertsWithoutWaiting() && !checksForDeadlock) {
            return new Sighting(readLease.row(connection, values), false);
        }
        try {
            return new Sighting(readLatestLease.row(connection, values), false);
        } catch (SQLException e) {
            requireLocked(e);
            // The lock may be only that of a renewal.
            return new Sighting(readLease.row(connection, values), true);
        }
    }

    private Answer insertOrRead(Connection connection, Bid bid, @Nullable Sighting seen) throws SQLException {
        boolean holdsSharedLock = false;
        try {
            // The insert comes first: a locking read of an absent key would lock the gap against other keys.
            if (seen == null || seen.isAbsent()) {
                if (insert(connection, bid.values())) {
                    return new Acquired();
                }
                holdsSharedLock = true;
            }
            // A plain read would show this transaction's snapshot, which may be older than the row.
            ClaimRow found = readLatest.row(connection, bid.values());
            if (found == null) {
                return insert(connection, bid.values()) ? new Acquired() : new Busy(null, false);
            }
            holdsSharedLock = true;
            if (found.free() && takeOver(connection, bid.values())) {
                return new Acquired();
            }
            // The shared lock stays until this transaction ends, and a running holder cannot complete before that.
            Answer answer = ClaimRow.answer(found, bid.claim());
            return answer instanceof Busy busy ? new Busy(busy.fingerprint(), false) : answer;
        } catch (SQLException e) {
            requireTransactionIntact(e, connection, bid);
            return new Busy(null, !holdsSharedLock);
        }
    }

    /** InnoDB sees a deadlock only among those who queue. If the holder waits for a row of ours, it now fails one of us. */
    private void revealDeadlock(Connection connection, Bid bid, @Nullable Sighting seen) throws SQLException {
        try {
            queue(connection, bid.values(), seen);
        } catch (SQLException e) {
            requireTransactionIntact(e, connection, bid);
        }
    }

    /** Throws {@code failure} on unless it only says that a row was locked, and has rolled back just its statement. */
    private void requireTransactionIntact(SQLException failure, Connection connection, Bid bid) throws SQLException {
        requireLocked(failure);
        if (failure.getErrorCode() == LOCK_WAIT_TIMEOUT
                && timeoutRollsBack.query(connection, bid.values(), InnodbClaimSql::isTrue)) {
            throw failure;
        }
    }

    /** Runs {@code claim} under the key's named lock, or says "busy" if that is not free within {@code seconds}. */
    final Answer inTurn(Connection connection, Bid bid, int seconds, Database.Work<Answer> claim) throws SQLException {
        try {
            if (!awaitTurn.query(connection, NamedSql.with(bid.values(), "seconds", seconds), InnodbClaimSql::isTrue)) {
                return new Busy(null, true);
            }
        } catch (SQLException e) {
            requireLocked(e);
            // A statement timeout may have struck just after the lock was granted.
            endTurn.query(connection, bid.values(), ResultSet::next);
            return new Busy(null, true);
        }
        try (Cleanup turn = () -> endTurn.query(connection, bid.values(), ResultSet::next)) {
            return claim.on(connection);
        }
    }

    /** Tries several times, because each look of a waiting caller locks the row for a moment. */
    @Override
    final boolean renew(Connection connection, Function<String, Object> values) throws SQLException {
        for (int attempt = 1; attempt < RENEWAL_ATTEMPTS; attempt++) {
            try {
                return extendLease(connection, values);
            } catch (SQLException e) {
                requireLocked(e);
                LockSupport.parkNanos(RENEWAL_PAUSE_NANOS);
            }
        }
        return extendLease(connection, values);
    }

    @Override
    final int purge(Connection connection, Function<String, Object> values) throws SQLException {
        // Found without locks and deleted by primary key, because deleting a range would lock its gaps.
        List<String> ids = expired.query(connection, values, rows -> {
            List<String> found = new ArrayList<>();
            while (rows.next()) {
                found.add(rows.getString(1));
            }
            return found;
        });
        return ids.isEmpty() ? 0 : deleteExpired(connection, values, ids);
    }

    /** The condition for the expired ones among {@code count} rows, whose ids {@link #withIds} binds. */
    static String expiredAmong(int count) {
        return "namespace = :namespace AND expires_at <= " + NOW + " AND id IN ("
                + String.join(", ", Collections.nCopies(count, ":id")) + ")";
    }

    static Function<String, Object> withIds(Function<String, Object> values, List<String> ids) {
        Iterator<String> next = ids.iterator();
        return name -> name.equals("id") ? next.next() : values.apply(name);
    }

    /** Throws {@code failure} on unless it only says that a row was locked. */
    static void requireLocked(SQLException failure) throws SQLException {
        if (!GAVE_UP_WAITING.contains(failure.getErrorCode())) {
            throw failure;
        }
    }

    private static boolean isTrue(ResultSet rows) throws SQLException {
        return rows.next() && rows.getBoolean(1);
    }

    /** A statement for the end of a {@code try} block, whose failure does not hide that of the block. */
    interface Cleanup extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }
}
