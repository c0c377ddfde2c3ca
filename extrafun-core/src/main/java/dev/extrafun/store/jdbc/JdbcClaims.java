package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreNames;
import dev.extrafun.task.Tasks;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Claims in {@code extrafun_once}, on connections of the store's own or on that of one transaction. */
final class JdbcClaims implements ClaimStore {

    private static final String SYNTAX_OR_MISSING_OBJECT = "42";
    private static final String TRANSACTION_ROLLBACK = "40";

    private final DataSource dataSource;
    private final Database database;
    private final Table table;
    private final String namespace;
    private final @Nullable Connection transaction;

    private interface Statement<T> {
        T on(ClaimSql sql, Connection connection) throws SQLException;
    }

    JdbcClaims(DataSource dataSource, Database database, String namespace) {
        this(dataSource, database, new Table(database, "once"), namespace, null);
    }

    private JdbcClaims(
            DataSource dataSource, Database database, Table table, String namespace, @Nullable Connection transaction) {
        this.dataSource = dataSource;
        this.database = database;
        this.table = table;
        this.namespace = namespace;
        this.transaction = transaction;
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        // A lock timeout of zero would mean none.
        Function<String, Object> values = with(valuesOf(claim), "patience", Math.max(1, patience.toMillis()) + "ms");
        return run(
                "claim a key",
                0,
                (sql, connection) -> transaction == null
                        ? sql.claim(connection, claim, values)
                        : sql.claimInTransaction(connection, claim, values));
    }

    @Override
    public boolean renew(Claim claim) {
        return run("renew a lease", 0, (sql, connection) -> sql.renew.update(connection, valuesOf(claim)) == 1);
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return run("record a result", result.length, (sql, connection) -> {
            NamedSql complete = claim.ttl() == null ? sql.completeForEver : sql.completeWithTtl;
            boolean held = complete.update(connection, with(valuesOf(claim), "result", result)) == 1;
            if (transaction == null) {
                database.flush(connection);
            }
            return held;
        });
    }

    @Override
    public boolean release(Claim claim) {
        return run("free a key", 0, (sql, connection) -> sql.release.update(connection, valuesOf(claim)) == 1);
    }

    @Override
    public boolean forget(Key key) {
        Function<String, Object> values = with(this::sharedValue, "id", key.id());
        // An application without durable operations has no table, and may still ask.
        return table.exists()
                && run("forget a key", 0, (sql, connection) -> sql.forget.update(connection, values) == 1);
    }

    @Override
    public int purge(int limit) {
        Function<String, Object> values = with(this::sharedValue, "limit", limit);
        return run("purge expired results", 0, (sql, connection) -> sql.purge(connection, values));
    }

    @Override
    public void verify() {
        table.require();
    }

    @Override
    public Optional<ClaimStore> joining(Function<DataSource, @Nullable Connection> connections) {
        return Optional.ofNullable(connections.apply(dataSource))
                .map(connection -> new JdbcClaims(dataSource, database, table, namespace, connection));
    }

    private <T> T run(String action, long valueSize, Statement<T> statement) {
        Database.Work<T> work = connection -> statement.on(ClaimSql.of(database.dialect(connection)), connection);
        if (transaction == null) {
            table.require();
            return database.run(action, valueSize, work);
        }
        Connection connection = transaction;
        return Tasks.shielded(() -> {
            try {
                return onTransaction(connection, work);
            } catch (SQLException e) {
                throw hasState(e, TRANSACTION_ROLLBACK) ? conflict(action, e) : database.failure(action, valueSize, e);
            }
        });
    }

    /** Looks for the table only after a failure, since that takes a second connection, which the pool may not have. */
    private <T> T onTransaction(Connection connection, Database.Work<T> work) throws SQLException {
        try {
            return work.on(connection);
        } catch (SQLException e) {
            if (!hasState(e, SYNTAX_OR_MISSING_OBJECT)) {
                throw e;
            }
            table.require();
            return work.on(connection);
        }
    }

    private static boolean hasState(SQLException failure, String stateClass) {
        return String.valueOf(failure.getSQLState()).startsWith(stateClass);
    }

    private static StoreException conflict(String action, SQLException cause) {
        return new StoreException(
                "The JDBC store cannot " + action + ", because this transaction conflicts with another (SQL state "
                        + cause.getSQLState() + ").",
                "Retry the whole transaction.",
                cause);
    }

    private Function<String, Object> valuesOf(Claim claim) {
        return parameter -> switch (parameter) {
            case "id" -> claim.key().id();
            case "name" -> StoreNames.portable(claim.key().name());
            case "owner" -> claim.owner();
            case "fingerprint" -> claim.fingerprint() == null ? NamedSql.Null.TEXT : claim.fingerprint();
            case "lease" -> claim.lease().toMillis();
            case "ttl" ->
                claim.ttl() == null ? NamedSql.Null.NUMBER : claim.ttl().toMillis();
            default -> sharedValue(parameter);
        };
    }

    private Object sharedValue(String parameter) {
        if (!parameter.equals("namespace")) {
            throw new IllegalArgumentException("No value for :" + parameter);
        }
        return namespace;
    }

    private static Function<String, Object> with(Function<String, Object> values, String parameter, Object value) {
        return asked -> asked.equals(parameter) ? value : values.apply(asked);
    }
}
