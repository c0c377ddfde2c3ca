package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.function.Function;

/** Reads first and then writes: H2's MERGE would lock the row for a repeat. A failed statement spoils no transaction. */
final class H2ClaimSql extends ClaimSql {

    /** H2 holds this still for the length of a transaction, and has no other clock. */
    private static final String NOW = "CAST(EXTRACT(EPOCH FROM CURRENT_TIMESTAMP) * 1000 AS BIGINT)";

    /** A duplicate key, a lock timeout and a concurrent update. */
    private static final Set<Integer> LOST_RACE = Set.of(23505, 50200, 90131);

    static final H2ClaimSql INSTANCE = new H2ClaimSql();

    private final NamedSql insert = new NamedSql("INSERT " + INTO + " VALUES (" + newRow + ")");
    private final NamedSql update = new NamedSql(takeOver);
    private final NamedSql purge = new NamedSql("DELETE FROM extrafun_once WHERE namespace = :namespace AND id IN ("
            + "SELECT id FROM extrafun_once WHERE namespace = :namespace AND format = 1 AND expires_at <= " + NOW
            + " LIMIT :limit FOR UPDATE SKIP LOCKED) AND expires_at <= " + NOW);

    private H2ClaimSql() {
        super(NOW, "CAST(:ttl AS BIGINT)", "");
    }

    @Override
    Answer claim(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        ClaimRow found = read.row(connection, values);
        if (found != null && !found.free()) {
            return ClaimRow.answer(found, claim);
        }
        try {
            return (found == null ? insert : update).update(connection, values) == 1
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
    Answer claimInTransaction(Connection connection, Claim claim, Function<String, Object> values) throws SQLException {
        return claim(connection, claim, values);
    }

    @Override
    int purge(Connection connection, Function<String, Object> values) throws SQLException {
        return purge.update(connection, values);
    }
}
