package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One statement reads the key and, only if it is free, writes it, so a repeat locks and logs nothing. The write waits for
 * an uncommitted holder, up to a lock timeout that the statement sets for itself.
 *
 * <p>The server pays for all branches of that statement on every call. A key without a ttl is taken over only after a crash,
 * so outside a transaction a plain read and insert go first.
 */
final class PostgresClaimSql extends ClaimSql {

    private static final String NOW = "CAST(date_part('epoch', statement_timestamp()) * 1000 AS BIGINT)";

    private static final String LIMIT_WAIT = "set_config('lock_timeout', :patience, TRUE) IS NOT NULL";

    /** A lock timeout and a deadlock. */
    private static final Set<String> GAVE_UP_WAITING = Set.of("55P03", "40P01");

    private static final String SERIALIZATION_FAILURE = "40001";

    static final PostgresClaimSql INSTANCE = new PostgresClaimSql();

    /** Sent together. The read spares the clock, and so calls a row free whenever time could make it so. */
    private final NamedSql readAndInsert = new NamedSql(
            "SELECT format, owner, fingerprint, result, result IS NULL OR expires_at IS NOT NULL FROM extrafun_once WHERE "
                    + KEY
                    + "; INSERT INTO extrafun_once (namespace, id, name, format, owner, fingerprint, lease_until)"
                    + " SELECT :namespace, :id, :name, 1, :owner, :fingerprint, " + leaseUntil + " WHERE " + LIMIT_WAIT
                    + " ON CONFLICT DO NOTHING");

    private final NamedSql read = new NamedSql(select);
    private final NamedSql alone;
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
        alone = new NamedSql(claim);
        // The timeout would last until the transaction ends, so the caller's own is put aside and back.
        inTransaction = new NamedSql(
                "SELECT set_config('extrafun.lock_timeout', current_setting('lock_timeout'), TRUE); " + claim
                        + "; SELECT set_config('lock_timeout', current_setting('extrafun.lock_timeout'), TRUE)");
    }

    @Override
    Answer claim(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        try {
            Answer plain = claim.ttl() == null ? claimPlainly(connection, claim, values) : null;
            return plain != null ? plain : ClaimRow.answer(alone.row(connection, values), claim);
        } catch (SQLException e) {
            // The latter is how a pool with stricter isolation loses a race.
            if (!gaveUpWaiting(e) && !SERIALIZATION_FAILURE.equals(e.getSQLState())) {
                throw e;
            }
            // The insert also waits behind an uncommitted forget, and until that commits the result counts.
            return ClaimRow.answer(read.row(connection, values), claim);
        }
    }

    /** Returns null unless the key was absent or is done for good. */
    private @Nullable Answer claimPlainly(Connection connection, Claim claim, Function<String, Object> values)
            throws SQLException {
        return readAndInsert.execute(connection, values, statement -> {
            ClaimRow row = ClaimRow.read(statement.getResultSet());
            if (!statement.getMoreResults() && statement.getUpdateCount() == 1) {
                return new Acquired();
            }
            return row == null || row.free() ? null : ClaimRow.answer(row, claim);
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
