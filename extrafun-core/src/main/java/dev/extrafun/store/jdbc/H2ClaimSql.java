package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Set;
import java.util.function.Function;

/** Reads first and then writes: H2's MERGE would lock the row for a repeat. A failed statement spoils no transaction. */
final class H2ClaimSql extends ClaimSql {

    /** A variable of the session, which {@link #readClock} sets. */
    private static final String NOW = "@EXTRAFUN_NOW";

    private static final NamedSql READ_CLOCK = setNowTo("CURRENT_TIMESTAMP");

    /** H2 holds CURRENT_TIMESTAMP still for the length of a transaction. This clock costs more, but goes on. */
    private static final NamedSql READ_CLOCK_IN_TRANSACTION = setNowTo(
            "(SELECT EXECUTING_STATEMENT_START FROM INFORMATION_SCHEMA.SESSIONS WHERE SESSION_ID = SESSION_ID())");

    /** A duplicate key, a lock timeout, the application's query timeout and a concurrent update. */
    private static final Set<Integer> LOST_RACE = Set.of(23505, 50200, 57014, 90131);

    private final NamedSql insert = new NamedSql("INSERT " + into + " VALUES (" + newRow + ")");
    private final NamedSql update = new NamedSql(takeOver);
    private final NamedSql requireUnlocked =
            new NamedSql("SELECT 1 FROM " + table + " WHERE " + KEY + " FOR UPDATE WAIT 0.05");
    private final NamedSql purge = new NamedSql("DELETE FROM " + table + " WHERE namespace = :namespace AND id IN ("
            + "SELECT id FROM " + table + " WHERE namespace = :namespace AND format = 1 AND expires_at <= " + NOW
            + " LIMIT :limit FOR UPDATE SKIP LOCKED) AND expires_at <= " + NOW);

    H2ClaimSql(String table) {
        super(table, NOW, "CAST(:ttl AS BIGINT)", "");
    }

    private static NamedSql setNowTo(String timestamp) {
        return new NamedSql("SET " + NOW + " = CAST(EXTRACT(EPOCH FROM " + timestamp + ") * 1000 AS BIGINT)");
    }

    @Override
    void readClock(Connection connection) throws SQLException {
        (connection.getAutoCommit() ? READ_CLOCK : READ_CLOCK_IN_TRANSACTION).update(connection, noParameter -> "");
    }

    @Override
    Answer claim(Connection connection, Bid bid) throws SQLException {
        ClaimRow found = read.row(connection, bid.values());
        if (found != null && !found.free()) {
            return ClaimRow.answer(found, bid.claim());
        }
        try {
            return (found == null ? insert : update).update(connection, bid.values()) == 1
                    ? new Acquired()
                    : new Busy(null, true);
        } catch (SQLException e) {
            if (LOST_RACE.contains(e.getErrorCode())) {
                return new Busy(null, true);
            }
            throw e;
        }
    }

    @Override
    Answer claimInTransaction(JoinedCall call, Bid bid) throws SQLException {
        return claim(call.connection, bid);
    }

    @Override
    boolean renew(Connection connection, Function<String, Object> values) throws SQLException {
        return requireUnlocked.query(connection, values, ResultSet::next)
                && renewInTransaction.update(connection, values) == 1;
    }

    @Override
    int purge(Connection connection, Function<String, Object> values) throws SQLException {
        return purge.update(connection, values);
    }
}
