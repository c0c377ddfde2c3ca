package dev.extrafun.store.jdbc;

/**
 * The advisory locks by which a transaction announces the keys that it claims, as SQL expressions.
 *
 * <p>An uncommitted row is invisible, and an insert that meets one waits. Ending that wait aborts the transaction unless
 * it has a savepoint, and each write under a savepoint uses up a transaction id. An advisory lock can be tested without
 * waiting, so a claim that gets its key's lock needs no savepoint. The locks end with the transaction, so they also work
 * behind a proxy such as PgBouncer.
 *
 * <p>The server has room for only 64 locks per connection by default. So a transaction locks its first 32 keys one by
 * one, and for all further keys takes one shared <em>batch lock</em>. While it has that, it may hold any key, and the
 * claims of other transactions use a savepoint.
 */
final class PostgresKeyLocks {

    private static final int MOST_KEY_LOCKS = 32;

    /** A setting that is local to the transaction counts its key locks, with one character for each. */
    private static final String TALLY = "current_setting('extrafun.key_locks', TRUE)";

    private static final String HAS_ROOM = "length(concat(" + TALLY + ")) < " + MOST_KEY_LOCKS;
    private static final String COUNT =
            "set_config('extrafun.key_locks', concat(" + TALLY + ", '.'), TRUE) IS NOT NULL";

    /** Announces the key without waiting. True if no other transaction has announced it or may hold it in a batch. */
    final String tryToAnnounce;

    /** Announces the key, after waiting for a transaction that has announced it. */
    final String announce;

    PostgresKeyLocks(String table) {
        // The table's oid keeps apart tenants that have a schema each.
        String seed = "'" + table + "'::regclass::oid::bigint";
        String keyLock = "hashtextextended(:namespace || ' ' || :id, " + seed + ")";
        String batchLock = "hashtextextended(:namespace, " + seed + ")";
        tryToAnnounce = "CASE WHEN " + HAS_ROOM
                + " THEN " + inOrder("pg_try_advisory_xact_lock(" + keyLock + ")", COUNT, noOtherHolds(batchLock))
                + " ELSE "
                + inOrder(
                        "pg_try_advisory_xact_lock_shared(" + batchLock + ")",
                        noOtherHolds(batchLock),
                        noOtherHolds(keyLock))
                + " END";
        announce = "CASE WHEN " + HAS_ROOM
                + " THEN " + inOrder("pg_advisory_xact_lock(" + keyLock + ") IS NOT NULL", COUNT)
                + " ELSE pg_advisory_xact_lock_shared(" + batchLock + ") IS NOT NULL END";
    }

    /** Like AND, which promises no order. Conditions that have effects need one. */
    static String inOrder(String... conditions) {
        StringBuilder sql = new StringBuilder("CASE");
        for (String condition : conditions) {
            sql.append(" WHEN NOT (").append(condition).append(") THEN FALSE");
        }
        return sql.append(" ELSE TRUE END").toString();
    }

    /** Takes a lock and gives it back within one expression, where no cancel can come between the two. */
    private static String noOtherHolds(String lock) {
        return inOrder("pg_try_advisory_lock(" + lock + ")", "pg_advisory_unlock(" + lock + ")");
    }
}
