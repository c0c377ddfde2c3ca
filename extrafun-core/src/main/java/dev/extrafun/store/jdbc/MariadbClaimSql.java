package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * No claim ever queues for a row lock. InnoDB turns the locks of queued inserts into gap locks when the holder rolls
 * back, and they then deadlock and lose their transactions. A claim that meets a lock says "busy", and is repeated.
 */
final class MariadbClaimSql extends ClaimSql {

    /** Unlike UNIX_TIMESTAMP(NOW()), this does not pass through the session's time zone. */
    private static final String NOW = "(TIMESTAMPDIFF(MICROSECOND, '1970-01-01', UTC_TIMESTAMP(6)) DIV 1000)";

    // With snapshot isolation, the default from 11.6 on, locking a newer row rolls the whole transaction back. Servers
    // before 10.11.8 skip what is inside these comments.
    private static final String ON_LATEST = "/*M!101108 SET STATEMENT innodb_snapshot_isolation = OFF FOR */ ";
    private static final String NO_WAIT =
            "SET STATEMENT innodb_lock_wait_timeout = 0 /*M!101108 , innodb_snapshot_isolation = OFF */ FOR ";

    private static final int LOCKED = 1205;

    static final MariadbClaimSql INSTANCE = new MariadbClaimSql();

    private final NamedSql upsert;
    private final NamedSql insert = new NamedSql(NO_WAIT + "INSERT IGNORE " + INTO + " VALUES (" + newRow + ")");
    private final NamedSql readLatest = new NamedSql(NO_WAIT + select + " LOCK IN SHARE MODE");
    private final NamedSql takeOverNow = new NamedSql(NO_WAIT + takeOver);
    private final NamedSql enter = new NamedSql("SELECT GET_LOCK(:id, 1)");
    private final NamedSql leave = new NamedSql("SELECT RELEASE_LOCK(:id)");
    private final NamedSql timeoutRollsBack = new NamedSql("SELECT @@innodb_rollback_on_timeout");
    private final NamedSql expired = new NamedSql("SELECT id FROM extrafun_once WHERE namespace = :namespace"
            + " AND format = 1 AND expires_at <= " + NOW + " ORDER BY expires_at LIMIT :limit");

    private MariadbClaimSql() {
        super(NOW, ":ttl", ON_LATEST);
        // Later assignments see the earlier ones, so the new owner is what tells them that the row is being taken.
        String taking = "owner = :owner OR " + free;
        upsert = new NamedSql(NO_WAIT + "INSERT " + INTO + " VALUES (" + newRow + ") ON DUPLICATE KEY UPDATE "
                + List.of("owner", "fingerprint", "result", "lease_until", "expires_at").stream()
                        .map(column -> column + " = IF(" + taking + ", VALUES(" + column + "), " + column + ")")
                        .collect(Collectors.joining(", "))
                + " RETURNING " + row);
    }

    @Override
    Answer claim(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        try {
            return ClaimRow.answer(upsert.row(connection, values), claim);
        } catch (SQLException e) {
            requireLocked(e);
            // The lock may be only that of another repeat.
            return ClaimRow.answer(read.row(connection, values), claim);
        }
    }

    @Override
    Answer claimInTransaction(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        // Taking an expired or deleted row turns a shared lock into an exclusive one, and two at once would block each
        // other for good. This named lock is held for just these statements.
        if (!enter.query(connection, values, MariadbClaimSql::isTrue)) {
            return new Busy(null, true);
        }
        try (Exit exit = () -> leave.query(connection, values, ResultSet::next)) {
            return insertOrRead(connection, claim, values);
        }
    }

    private Answer insertOrRead(Connection connection, Claim claim, Function<String, Object> values)
            throws SQLException {
        boolean holdsSharedLock = false;
        try {
            // The insert comes first: a locking read of an absent key would lock the gap against other keys.
            if (insert.update(connection, values) == 1) {
                return new Acquired();
            }
            holdsSharedLock = true;
            // A plain read would show this transaction's snapshot, which may be older than the row.
            ClaimRow found = readLatest.row(connection, values);
            if (found != null && found.free() && takeOverNow.update(connection, values) == 1) {
                return new Acquired();
            }
            // The shared lock stays until this transaction ends, and a running holder cannot complete before that.
            Answer answer = ClaimRow.answer(found, claim);
            return answer instanceof Busy busy ? new Busy(busy.fingerprint(), false) : answer;
        } catch (SQLException e) {
            requireLocked(e);
            if (timeoutRollsBack.query(connection, values, MariadbClaimSql::isTrue)) {
                throw e;
            }
            return new Busy(null, !holdsSharedLock);
        }
    }

    @Override
    int purge(Connection connection, Function<String, Object> values) throws SQLException {
        // Found without locks and deleted by primary key, because deleting a range would lock its gaps.
        List<String> ids = expired.query(connection, values, rows -> {
            List<String> found = new ArrayList<>();
            while (rows.next()) {
                found.add(rows.getString(1));
            }
            return found;
        });
        return ids.isEmpty() ? 0 : delete(connection, values, ids);
    }

    /** Halves a batch that meets a lock, until the locked rows are left out. */
    private static int delete(Connection connection, Function<String, Object> values, List<String> ids)
            throws SQLException {
        String list = IntStream.range(0, ids.size()).mapToObj(i -> ":id").collect(Collectors.joining(", "));
        NamedSql delete = new NamedSql(NO_WAIT + "DELETE o FROM extrafun_once o FORCE INDEX (PRIMARY)"
                + " WHERE namespace = :namespace AND expires_at <= " + NOW + " AND id IN (" + list + ")");
        var next = ids.iterator();
        try {
            return delete.update(connection, name -> name.equals("id") ? next.next() : values.apply(name));
        } catch (SQLException e) {
            requireLocked(e);
            int half = ids.size() / 2;
            return half == 0
                    ? 0
                    : delete(connection, values, ids.subList(0, half))
                            + delete(connection, values, ids.subList(half, ids.size()));
        }
    }

    private static void requireLocked(SQLException failure) throws SQLException {
        if (failure.getErrorCode() != LOCKED) {
            throw failure;
        }
    }

    private static boolean isTrue(ResultSet rows) throws SQLException {
        return rows.next() && rows.getBoolean(1);
    }

    private interface Exit extends AutoCloseable {
        @Override
        void close() throws SQLException;
    }
}
