package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A claim reads the key and, only if it is free, writes it, all in one round trip, so a repeat locks and logs nothing. The
 * write waits for an uncommitted holder, up to a lock timeout that it sets for itself.
 *
 * <p>Outside a transaction that is done by plain statements sent together, which cost the server less than one with branches.
 * Inside one it is a single statement, whose answer also tells whether a lost race has left a row locked.
 */
final class PostgresClaimSql extends ClaimSql {

    private static final String NOW = "CAST(date_part('epoch', statement_timestamp()) * 1000 AS BIGINT)";

    private static final String LIMIT_WAIT = "set_config('lock_timeout', :patience, TRUE) IS NOT NULL";
    private static final String UNLESS_PRESENT = " WHERE " + LIMIT_WAIT + " ON CONFLICT DO NOTHING";

    /** A lock timeout and a deadlock. */
    private static final Set<String> GAVE_UP_WAITING = Set.of("55P03", "40P01");

    private static final String SERIALIZATION_FAILURE = "40001";

    static final PostgresClaimSql INSTANCE = new PostgresClaimSql();

    /** For a key without a ttl, which only a crash leaves to be taken over. To spare the clock, "free" here means "may be". */
    private final NamedSql readOrInsert = new NamedSql(
            "SELECT format, owner, fingerprint, result, result IS NULL OR expires_at IS NOT NULL FROM extrafun_once WHERE "
                    + KEY
                    + "; INSERT INTO extrafun_once (namespace, id, name, format, owner, fingerprint, lease_until)"
                    + " SELECT :namespace, :id, :name, 1, :owner, :fingerprint, " + leaseUntil + UNLESS_PRESENT);

    private final NamedSql readOrTakeOverOrInsert = new NamedSql(select + "; " + takeOver + " AND " + LIMIT_WAIT
            + "; INSERT " + INTO + " SELECT " + newRow + UNLESS_PRESENT);

    private final NamedSql inTransaction;
    private final NamedSql purge =
            new NamedSql("DELETE FROM extrafun_once WHERE namespace = :namespace AND id = ANY (ARRAY("
                    + "SELECT id FROM extrafun_once WHERE namespace = :namespace AND format = 1 AND expires_at <= "
                    + NOW
                    + " ORDER BY expires_at LIMIT :limit FOR UPDATE SKIP LOCKED))");

    private PostgresClaimSql() {
        super(NOW, ":ttl", "");
        String columns = "format, owner, fingerprint, result, FALSE";
        String claim =
                "WITH held AS (SELECT " + columns + " FROM extrafun_once WHERE " + KEY + " AND NOT " + free + "),"
                        + " taken AS (INSERT " + INTO + " SELECT " + newRow
                        + " WHERE NOT EXISTS (SELECT FROM held) AND " + LIMIT_WAIT
                        + " ON CONFLICT (namespace, id) DO UPDATE SET " + takeOverAssignments + " WHERE " + free
                        + " RETURNING " + columns + ")"
                        + " SELECT * FROM held UNION ALL SELECT * FROM taken";
        // The timeout would last until the transaction ends, so the caller's own is put aside and back.
        inTransaction = new NamedSql(
                "SELECT set_config('extrafun.lock_timeout', current_setting('lock_timeout'), TRUE); " + claim
                        + "; SELECT set_config('lock_timeout', current_setting('extrafun.lock_timeout'), TRUE)");
    }

    @Override
    Answer claim(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        try {
            Optional<Answer> answer =
                    claim.ttl() == null ? ask(readOrInsert, connection, claim, values) : Optional.empty();
            if (answer.isEmpty()) {
                answer = ask(readOrTakeOverOrInsert, connection, claim, values);
            }
            return answer.orElse(new Busy(null, true));
        } catch (SQLException e) {
            // The latter is how a pool with stricter isolation loses a race.
            if (!gaveUpWaiting(e) && !SERIALIZATION_FAILURE.equals(e.getSQLState())) {
                throw e;
            }
            // The insert also waits behind an uncommitted forget, and until that commits the result counts.
            return ClaimRow.answer(read.row(connection, values), claim);
        }
    }

    /** Sends a read and its writes. Empty if the key looked free and yet none of them took it. */
    private static Optional<Answer> ask(
            NamedSql statements, Connection connection, Claim claim, Function<String, Object> values)
            throws SQLException {
        return statements.execute(connection, values, results -> {
            ClaimRow row = ClaimRow.read(results.getResultSet());
            while (!results.getMoreResults() && results.getUpdateCount() != -1) {
                if (results.getUpdateCount() == 1) {
                    return Optional.of(new Acquired());
                }
            }
            return row == null || row.free() ? Optional.empty() : Optional.of(ClaimRow.answer(row, claim));
        });
    }

    @Override
    Answer claimInTransaction(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        // Without a savepoint a timeout would abort the transaction, and a lost race would keep the winner's row
        // locked.
        Savepoint savepoint = connection.setSavepoint();
        Answer answer;
        try {
            answer = ClaimRow.answer(inTransaction.row(connection, values, 1), claim);
        } catch (SQLException e) {
            try {
                undo(connection, savepoint);
            } catch (SQLException connectionIsGone) {
                e.addSuppressed(connectionIsGone);
                throw e;
            }
            if (gaveUpWaiting(e)) {
                return new Busy(null, true);
            }
            throw e;
        }
        if (answer instanceof Busy) {
            undo(connection, savepoint);
        } else {
            connection.releaseSavepoint(savepoint);
        }
        return answer;
    }

    @Override
    int purge(Connection connection, Function<String, Object> values) throws SQLException {
        return purge.update(connection, values);
    }

    private static void undo(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
        connection.releaseSavepoint(savepoint);
    }

    private static boolean gaveUpWaiting(SQLException failure) {
        return GAVE_UP_WAITING.contains(String.valueOf(failure.getSQLState()));
    }
}
