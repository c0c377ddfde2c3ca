package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore.Answer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

/**
 * The statements on the table of claims. What is here reads the same on every database; how to claim a key, which is
 * all about locks, is left to the subclasses. Times are milliseconds since 1970 on the database's clock.
 */
abstract sealed class ClaimSql permits PostgresClaimSql, InnodbClaimSql, H2ClaimSql {

    static final String KEY = "namespace = :namespace AND id = :id";

    final String table;

    /** The condition under which a claim may take over a row. Qualified, for statements that also see the new row. */
    final String free;

    /** The columns that {@link ClaimRow} reads. */
    final String row;

    /** The table and the columns of an insert. */
    final String into;

    /** The values for {@link #into}. */
    final String newRow;

    final String takeOverAssignments;
    final String takeOver;
    final String select;
    final String extendLease;

    final NamedSql read;
    final NamedSql renewInTransaction;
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
    ClaimSql(String table, String now, String ttl, String onLatest) {
        this.table = table;
        String leaseUntil = now + " + :lease";
        String expiresAt = leaseUntil + " + " + ttl;
        free = "(" + table + ".format = 1 AND (" + table + ".expires_at <= " + now
                + " OR (" + table + ".lease_until <= " + now
                + " AND (" + table + ".fingerprint <> :fingerprint) IS NOT TRUE))) IS TRUE";
        row = "format, owner, fingerprint, result, " + free;
        into = "INTO " + table + " (namespace, id, name, format, owner, fingerprint, lease_until, expires_at)";
        newRow = ":namespace, :id, :name, 1, :owner, :fingerprint, " + leaseUntil + ", " + expiresAt;
        String newLease = "lease_until = " + leaseUntil + ", expires_at = " + expiresAt;
        takeOverAssignments = "owner = :owner, fingerprint = :fingerprint, result = NULL, " + newLease;
        takeOver = "UPDATE " + table + " SET " + takeOverAssignments + " WHERE " + KEY + " AND " + free;
        select = "SELECT " + row + " FROM " + table + " WHERE " + KEY;
        read = new NamedSql(select);

        String owned = " WHERE " + KEY + " AND owner = :owner";
        String running = owned + " AND result IS NULL";
        extendLease = "UPDATE " + table + " SET " + newLease + running;
        renewInTransaction = new NamedSql(extendLease);
        String done = "UPDATE " + table + " SET result = COALESCE(result, :result), lease_until = NULL, expires_at = ";
        completeForEver = new NamedSql(done + "NULL" + owned);
        completeWithTtl = new NamedSql(done + now + " + " + ttl + owned);
        release = new NamedSql("DELETE FROM " + table + running);
        forget = new NamedSql(onLatest + "DELETE FROM " + table + " WHERE " + KEY
                + " AND format = 1 AND (lease_until > " + now + " OR expires_at <= " + now + ") IS NOT TRUE");
    }

    static ClaimSql of(Dialect dialect, String table) {
        return switch (dialect) {
            case POSTGRESQL -> new PostgresClaimSql(table);
            case MARIADB -> new MariadbClaimSql(table);
            case MYSQL -> new MysqlClaimSql(table);
            case H2 -> new H2ClaimSql(table);
        };
    }

    /** Called before each operation, for a database whose statements cannot read the time by themselves. */
    void readClock(Connection connection) throws SQLException {}

    /** Claims a key on a connection in auto-commit mode. */
    abstract Answer claim(Connection connection, Bid bid) throws SQLException;

    /** Claims a key inside the caller's transaction, which stays usable whoever gets the key. */
    abstract Answer claimInTransaction(JoinedCall call, Bid bid) throws SQLException;

    /** Starts a lease afresh in auto-commit mode. It fails rather than queue for long behind a lock on the row. */
    abstract boolean renew(Connection connection, Function<String, Object> values) throws SQLException;

    /** Deletes up to {@code :limit} expired rows, without waiting for one that a transaction has locked. */
    abstract int purge(Connection connection, Function<String, Object> values) throws SQLException;
}
