package dev.extrafun.store.jdbc;

import static dev.extrafun.store.jdbc.NamedSql.with;
import static dev.extrafun.store.jdbc.PostgresKeyLocks.inOrder;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Done;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A claim reads the key and, only if it is free, writes it, all in one round trip, so a repeat locks and logs nothing.
 *
 * <p>Outside a transaction that is done by plain statements sent together, which cost the server less than one with
 * branches. Inside one, a new key that {@linkplain PostgresKeyLocks nobody else is claiming} is simply inserted. Only a
 * claim that has to wait, or that takes a row over, works under a savepoint.
 */
final class PostgresClaimSql extends ClaimSql {

    private static final String NOW = "CAST(date_part('epoch', statement_timestamp()) * 1000 AS BIGINT)";

    private static final String LIMIT_WAIT = "set_config('lock_timeout', CAST(:wait AS TEXT), TRUE) IS NOT NULL";

    /** The columns of {@link ClaimRow} for a row that is not free. */
    private static final String HELD_ROW = "format, owner, fingerprint, result, FALSE";

    /** A wait in the server ignores interrupts, so it is cut into pieces. */
    private static final long LONGEST_WAIT_MILLIS = 500;

    /** In a transaction, a piece must outlast the time after which the server looks for a deadlock. */
    private static final String LONGEST_WAIT_IN_TRANSACTION =
            "CAST(date_part('epoch', CAST(current_setting('deadlock_timeout') AS INTERVAL)) * 1000 AS BIGINT) + 100";

    /** Enough for the locks that any insert may meet, such as that on a table's growth. */
    private static final long SHORTEST_LAST_RESORT_MILLIS = 2_000;

    private static final long RENEWAL_WAIT_MILLIS = 50;

    /** More than a lone retry, so that the new key after one pays no extra round trip. */
    private static final int REPEATS_IN_A_RUN = 3;

    private static final String LOCK_TIMEOUT = "55P03";
    private static final String DEADLOCK = "40P01";

    /** Our lock timeout, a deadlock, the application's statement timeout, and how stricter isolation loses a race. */
    private static final Set<String> LOST_RACE = Set.of(LOCK_TIMEOUT, DEADLOCK, "57014", "40001");

    private final NamedSql readOrInsert;
    private final NamedSql readOrTakeOverOrInsert;
    private final NamedSql readOrInsertUncontended;
    private final NamedSql waitAndClaim;
    private final NamedSql renew = new NamedSql(extendLease + " AND " + LIMIT_WAIT);
    private final NamedSql purge = new NamedSql("DELETE FROM " + table + " WHERE namespace = :namespace AND id = ANY ("
            + "ARRAY(SELECT id FROM " + table + " WHERE namespace = :namespace AND format = 1 AND expires_at <= " + NOW
            + " ORDER BY expires_at LIMIT :limit FOR UPDATE SKIP LOCKED))");

    /** Most keys are new, and are spared the take-over statement. Where keys keep expiring, it is sent along at once. */
    private volatile boolean lastClaimTookOver;

    /** In a run of repeats, as when messages are delivered again, a bare read is tried first. A lost update is harmless. */
    private volatile int joinedRepeatsInARow;

    PostgresClaimSql(String table) {
        super(table, NOW, ":ttl", "");
        String insert = "INSERT " + into + " SELECT " + newRow + " WHERE " + LIMIT_WAIT + " ON CONFLICT DO NOTHING";
        readOrInsert = new NamedSql(select + "; " + insert);
        readOrTakeOverOrInsert = new NamedSql(select + "; " + takeOver + " AND " + LIMIT_WAIT + "; " + insert);
        PostgresKeyLocks locks = new PostgresKeyLocks(table);
        readOrInsertUncontended = new NamedSql(readOrInsertUncontended(locks));
        waitAndClaim = new NamedSql(waitAndClaim(locks));
    }

    /**
     * The lock timeout here is a last resort against a holder that does not announce its keys, as extrafun 0.1.0 did not.
     * The last branch returns no row: it runs after the insert, to put the caller's own lock timeout back.
     */
    private String readOrInsertUncontended(PostgresKeyLocks locks) {
        return "WITH caller AS (SELECT current_setting('lock_timeout') AS own_timeout),"
                + " found AS (" + select + "),"
                + " taken AS (INSERT " + into + " SELECT " + newRow + " FROM caller"
                + " WHERE " + inOrder("NOT EXISTS (SELECT FROM found)", locks.tryToAnnounce, LIMIT_WAIT)
                + " ON CONFLICT DO NOTHING RETURNING " + HELD_ROW + ")"
                + " SELECT * FROM found UNION ALL SELECT * FROM taken"
                + " UNION ALL SELECT NULL, NULL, NULL, NULL, NULL FROM caller"
                + " WHERE set_config('lock_timeout', own_timeout, TRUE) IS NULL";
    }

    /** Four statements: set our timeouts, wait for the key's lock, claim, and put the caller's timeouts back. */
    private String waitAndClaim(PostgresKeyLocks locks) {
        return "SELECT set_config('extrafun.lock_timeout', current_setting('lock_timeout'), TRUE),"
                + " set_config('extrafun.statement_timeout', current_setting('statement_timeout'), TRUE),"
                + " set_config('lock_timeout', CAST(LEAST(:wait, " + LONGEST_WAIT_IN_TRANSACTION + ") AS TEXT), TRUE),"
                + " set_config('statement_timeout', '0', TRUE);"
                + " SELECT " + locks.announce + ";"
                + " WITH held AS (SELECT " + HELD_ROW + " FROM " + table + " WHERE " + KEY + " AND NOT " + free + "),"
                + " taken AS (INSERT " + into + " SELECT " + newRow + " WHERE NOT EXISTS (SELECT FROM held)"
                + " ON CONFLICT (namespace, id) DO UPDATE SET " + takeOverAssignments + " WHERE " + free
                + " RETURNING " + HELD_ROW + ")"
                + " SELECT * FROM held UNION ALL SELECT * FROM taken;"
                + " SELECT set_config('lock_timeout', current_setting('extrafun.lock_timeout'), TRUE),"
                + " set_config('statement_timeout', current_setting('extrafun.statement_timeout'), TRUE)";
    }

    @Override
    Answer claim(Connection connection, Bid bid) throws SQLException {
        try {
            Optional<Answer> answer = lastClaimTookOver ? Optional.empty() : ask(readOrInsert, connection, bid);
            if (answer.isEmpty()) {
                answer = ask(readOrTakeOverOrInsert, connection, bid);
            }
            return answer.orElse(new Busy(null, true));
        } catch (SQLException e) {
            if (!LOST_RACE.contains(String.valueOf(e.getSQLState()))) {
                throw e;
            }
            // The insert also waits behind an uncommitted forget, and until that commits the result counts.
            return ClaimRow.answer(read.row(connection, bid.values()), bid.claim());
        }
    }

    /** Sends a read and its writes. Empty if the key looked free and yet none of them took it. */
    private Optional<Answer> ask(NamedSql statements, Connection connection, Bid bid) throws SQLException {
        long wait = Math.min(bid.patience().toMillis(), LONGEST_WAIT_MILLIS);
        return statements.execute(connection, waiting(bid.values(), wait), results -> {
            ClaimRow row = ClaimRow.read(results.getResultSet());
            lastClaimTookOver = row != null && row.free();
            while (!results.getMoreResults() && results.getUpdateCount() != -1) {
                if (results.getUpdateCount() == 1) {
                    return Optional.of(new Acquired());
                }
            }
            return row == null || row.free() ? Optional.empty() : Optional.of(ClaimRow.answer(row, bid.claim()));
        });
    }

    @Override
    Answer claimInTransaction(JoinedCall call, Bid bid) throws SQLException {
        int repeats = joinedRepeatsInARow;
        ClaimRow row = repeats == REPEATS_IN_A_RUN ? read.row(call.connection, bid.values()) : null;
        if (row == null) {
            long lastResort = Math.max(bid.patience().toMillis(), SHORTEST_LAST_RESORT_MILLIS);
            row = readOrInsertUncontended.row(call.connection, waiting(bid.values(), lastResort));
        }
        Answer answer = row == null || row.free()
                ? claimUnderSavepoint(call.connection, bid)
                : ClaimRow.answer(row, bid.claim());
        joinedRepeatsInARow = answer instanceof Done ? Math.min(repeats + 1, REPEATS_IN_A_RUN) : 0;
        return answer;
    }

    /** Without a savepoint a timeout would abort the transaction, and a lost race would keep the winner's row locked. */
    private Answer claimUnderSavepoint(Connection connection, Bid bid) throws SQLException {
        // The driver closes a connection that stays silent for its socket timeout.
        int socketTimeout = connection.getNetworkTimeout();
        long wait = Math.min(bid.patience().toMillis(), socketTimeout > 0 ? socketTimeout / 2 : Long.MAX_VALUE);
        Savepoint savepoint = connection.setSavepoint();
        Answer answer;
        try {
            answer = ClaimRow.answer(waitAndClaim.row(connection, waiting(bid.values(), wait), 2), bid.claim());
        } catch (SQLException e) {
            try {
                undo(connection, savepoint);
            } catch (SQLException connectionIsGone) {
                e.addSuppressed(connectionIsGone);
                throw e;
            }
            return switch (String.valueOf(e.getSQLState())) {
                case LOCK_TIMEOUT -> new Busy(null, true);
                case DEADLOCK -> new Busy(null, false);
                default -> throw e;
            };
        }
        if (answer instanceof Acquired) {
            connection.releaseSavepoint(savepoint);
        } else {
            undo(connection, savepoint);
        }
        return answer;
    }

    @Override
    boolean renew(Connection connection, Function<String, Object> values) throws SQLException {
        return renew.update(connection, waiting(values, RENEWAL_WAIT_MILLIS)) == 1;
    }

    @Override
    int purge(Connection connection, Function<String, Object> values) throws SQLException {
        return purge.update(connection, values);
    }

    /** Binds {@code :wait} within the range of a lock timeout, where zero would mean none. */
    private static Function<String, Object> waiting(Function<String, Object> values, long millis) {
        return with(values, "wait", Math.max(1, Math.min(millis, Integer.MAX_VALUE)));
    }

    private static void undo(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
        connection.releaseSavepoint(savepoint);
    }
}
