package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Answer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MariaDB can tell any one statement not to wait for locks, and can run several in one round trip. */
final class MariadbClaimSql extends InnodbClaimSql {

    // With snapshot isolation, the default from 11.6 on, locking a newer row rolls the whole transaction back. Servers
    // before 10.11.8 skip what is inside these comments.
    private static final String ON_LATEST = "/*M!101108 SET STATEMENT innodb_snapshot_isolation = OFF FOR */ ";
    private static final String AND_ON_LATEST = " /*M!101108 , innodb_snapshot_isolation = OFF */ FOR ";

    private static final String NO_WAIT = "SET STATEMENT innodb_lock_wait_timeout = 0" + AND_ON_LATEST;
    private static final String FOR_A_SECOND = "SET STATEMENT max_statement_time = 1" + AND_ON_LATEST;
    private static final String BRIEFLY = "SET STATEMENT max_statement_time = 0.01" + AND_ON_LATEST;

    private final NamedSql upsertInTurn;
    private final NamedSql insert = new NamedSql(NO_WAIT + insertIfAbsent);
    private final NamedSql queueForRow = new NamedSql(BRIEFLY + insertIfAbsent);
    private final NamedSql queueForGap = new NamedSql(FOR_A_SECOND + insertIfAbsent);
    private final NamedSql takeOverNow = new NamedSql(NO_WAIT + takeOver);
    private final NamedSql extendLeaseNow = new NamedSql(NO_WAIT + extendLease);

    MariadbClaimSql(String table) {
        super(table, ON_LATEST, query -> NO_WAIT + query + " LOCK IN SHARE MODE");
        // Later assignments see the earlier ones, so the new owner is what tells them that the row is being taken.
        String taking = "owner = :owner OR " + free;
        String upsert = NO_WAIT + "INSERT " + into + " VALUES (" + newRow + ") ON DUPLICATE KEY UPDATE "
                + Stream.of("owner", "fingerprint", "result", "lease_until", "expires_at")
                        .map(column -> column + " = IF(" + taking + ", VALUES(" + column + "), " + column + ")")
                        .collect(Collectors.joining(", "))
                + " RETURNING " + row;
        // Each statement of the block commits by itself, so the turn ends after the new row has become visible.
        upsertInTurn = new NamedSql("BEGIN NOT ATOMIC IF GET_LOCK(:id, 0.05) THEN " + upsert
                + "; DO RELEASE_LOCK(:id); ELSE " + select + "; END IF; END");
    }

    @Override
    Answer claim(Connection connection, Bid bid) throws SQLException {
        try {
            return ClaimRow.answer(upsertInTurn.row(connection, bid.values()), bid.claim());
        } catch (SQLException e) {
            try (Cleanup turn = () -> endTurn.query(connection, bid.values(), ResultSet::next)) {
                requireLocked(e);
            }
            // The lock may be only that of another repeat.
            return ClaimRow.answer(read.row(connection, bid.values()), bid.claim());
        }
    }

    @Override
    void queue(Connection connection, Function<String, Object> values, @Nullable Sighting seen) throws SQLException {
        // Two claims that have locked each other's gaps must queue at the same time for InnoDB to see their deadlock.
        (seen != null && seen.isAbsent() ? queueForGap : queueForRow).update(connection, values);
    }

    @Override
    boolean insert(Connection connection, Function<String, Object> values) throws SQLException {
        return insert.update(connection, values) == 1;
    }

    @Override
    boolean insertsWithoutWaiting() {
        return true;
    }

    @Override
    boolean takeOver(Connection connection, Function<String, Object> values) throws SQLException {
        return takeOverNow.update(connection, values) == 1;
    }

    @Override
    boolean extendLease(Connection connection, Function<String, Object> values) throws SQLException {
        return extendLeaseNow.update(connection, values) == 1;
    }

    /** Halves a batch that meets a lock, until the locked rows are left out. */
    @Override
    int deleteExpired(Connection connection, Function<String, Object> values, List<String> ids) throws SQLException {
        NamedSql delete = new NamedSql(NO_WAIT + "DELETE " + table + " FROM " + table + " FORCE INDEX (PRIMARY) WHERE "
                + expiredAmong(ids.size()));
        try {
            return delete.update(connection, withIds(values, ids));
        } catch (SQLException e) {
            requireLocked(e);
            int half = ids.size() / 2;
            return half == 0
                    ? 0
                    : deleteExpired(connection, values, ids.subList(0, half))
                            + deleteExpired(connection, values, ids.subList(half, ids.size()));
        }
    }
}
