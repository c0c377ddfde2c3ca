package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Claim;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

/**
 * The statements on {@code extrafun_once}. What is here reads the same on every database; how to claim a key, which is
 * all about locks, is left to the subclasses. Times are milliseconds since 1970 on the database's clock.
 */
abstract sealed class ClaimSql permits PostgresClaimSql, MariadbClaimSql, H2ClaimSql {

    static final String KEY = "namespace = :namespace AND id = :id";
    static final String INTO =
            "INTO extrafun_once (namespace, id, name, format, owner, fingerprint, lease_until, expires_at)";

    final String leaseUntil;
    final String expiresAt;

    /** The condition under which a claim may take over a row. Qualified, for statements that also see the new row. */
    final String free;

    /** The columns that {@link ClaimRow} reads. */
    final String row;

    /** The values for {@link #INTO}. */
    final String newRow;

    final String takeOverAssignments;
    final String takeOver;
    final String select;

    final NamedSql read;
    final NamedSql renew;
    final NamedSql completeForEver;
    final NamedSql completeWithTtl;
    final NamedSql release;
    final NamedSql forget;

    /**
     * Builds the statements for one database.
     *
     * @param now the current time
     * @param ttl the parameter {@code :ttl}, in a form whose type is known even when it is null
     * @param onLatest goes before a statement that must work on a row newer than the transaction's snapshot
     */
    ClaimSql(String now, String ttl, String onLatest) {
        leaseUntil = now + " + :lease";
        expiresAt = leaseUntil + " + " + ttl;
        free = "(extrafun_once.format = 1 AND (extrafun_once.expires_at <= " + now
                + " OR (extrafun_once.lease_until <= " + now
                + " AND (extrafun_once.fingerprint <> :fingerprint) IS NOT TRUE))) IS TRUE";
        row = "format, owner, fingerprint, result, " + free;
        newRow = ":namespace, :id, :name, 1, :owner, :fingerprint, " + leaseUntil + ", " + expiresAt;
        takeOverAssignments = "owner = :owner, fingerprint = :fingerprint, result = NULL, lease_until = " + leaseUntil
                + ", expires_at = " + expiresAt;
        takeOver = "UPDATE extrafun_once SET " + takeOverAssignments + " WHERE " + KEY + " AND " + free;
        select = "SELECT " + row + " FROM extrafun_once WHERE " + KEY;
        read = new NamedSql(select);

        String owned = " WHERE " + KEY + " AND owner = :owner";
        String running = owned + " AND result IS NULL";
        renew = new NamedSql(
                "UPDATE extrafun_once SET lease_until = " + leaseUntil + ", expires_at = " + expiresAt + running);
        String done = "UPDATE extrafun_once SET result = COALESCE(result, :result), lease_until = NULL, expires_at = ";
        completeForEver = new NamedSql(done + "NULL" + owned);
        completeWithTtl = new NamedSql(done + now + " + " + ttl + owned);
        release = new NamedSql("DELETE FROM extrafun_once" + running);
        forget = new NamedSql(onLatest + "DELETE FROM extrafun_once WHERE " + KEY
                + " AND format = 1 AND (lease_until > " + now + " OR expires_at <= " + now + ") IS NOT TRUE");
    }

    static ClaimSql of(Dialect dialect) {
        return switch (dialect) {
            case POSTGRESQL -> PostgresClaimSql.INSTANCE;
            case MARIADB -> MariadbClaimSql.INSTANCE;
            case H2 -> H2ClaimSql.INSTANCE;
        };
    }

    /** Claims a key on a connection in auto-commit mode. */
    abstract Answer claim(Connection connection, Claim claim, Function<String, Object> values) throws SQLException;

    /** Claims a key inside the caller's transaction, which stays usable whoever gets the key. */
    abstract Answer claimInTransaction(Connection connection, Claim claim, Function<String, Object> values)
            throws SQLException;

    /** Deletes up to {@code :limit} expired rows, without waiting for one that a transaction has locked. */
    abstract int purge(Connection connection, Function<String, Object> values) throws SQLException;
}
