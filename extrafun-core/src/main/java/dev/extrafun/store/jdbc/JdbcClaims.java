package dev.extrafun.store.jdbc;

import static dev.extrafun.store.jdbc.NamedSql.with;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.internal.JoinedClaimStore;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import dev.extrafun.task.Tasks;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Claims in the table {@code <prefix>once}, on connections of the store's own or on that of one transaction. */
final class JdbcClaims implements JoinedClaimStore {

    private static final String TRANSACTION_ROLLBACK = "40";

    private static final String TRANSACTION_ABORTED = "25P02";

    /** PostgreSQL's lock timeout and statement timeout, which abort the transaction too. */
    private static final Set<String> TIMEOUTS = Set.of("55P03", "57014");

    private final DataSource dataSource;
    private final Database database;
    private final Table table;
    private final String namespace;

    /** Built when the dialect is known, and shared with the views of transactions. */
    private final AtomicReference<@Nullable ClaimSql> statements;

    private final @Nullable JoinedCall joined;

    private interface Statement<T> {
        T on(ClaimSql sql, Connection connection) throws SQLException;
    }

    JdbcClaims(DataSource dataSource, Database database, String namespace, TablePrefix prefix) {
        this.dataSource = dataSource;
        this.database = database;
        this.table = new Table(database, prefix, "once");
        this.namespace = namespace;
        this.statements = new AtomicReference<>();
        this.joined = null;
    }

    private JdbcClaims(JdbcClaims outside, Connection transaction) {
        this.dataSource = outside.dataSource;
        this.database = outside.database;
        this.table = outside.table;
        this.namespace = outside.namespace;
        this.statements = outside.statements;
        this.joined = new JoinedCall(transaction, database);
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        Bid bid = new Bid(claim, patience, valuesOf(claim));
        return run(
                "claim a key",
                0,
                (sql, connection) -> joined == null ? sql.claim(connection, bid) : sql.claimInTransaction(joined, bid));
    }

    @Override
    public boolean renew(Claim claim) {
        String action = "renew a lease";
        if (joined != null) {
            return run(action, 0, (sql, connection) -> sql.renewInTransaction.update(connection, valuesOf(claim)) == 1);
        }
        table.require();
        return database.runRenewal(
                action, claim.lease(), connection -> prepare(connection).renew(connection, valuesOf(claim)));
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return run("record a result", result.length, (sql, connection) -> {
            NamedSql complete = claim.ttl() == null ? sql.completeForEver : sql.completeWithTtl;
            boolean held = complete.update(connection, with(valuesOf(claim), "result", result)) == 1;
            if (joined == null) {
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
        String action = "forget a key";
        Function<String, Object> values = with(this::sharedValue, "id", key.id());
        // An application without durable operations has no table, and may still ask.
        boolean hasTable = joined == null ? table.exists() : inTransaction(joined, action, 0, table::existsIn);
        return hasTable && run(action, 0, (sql, connection) -> sql.forget.update(connection, values) == 1);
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
        return Optional.ofNullable(connections.apply(dataSource)).map(connection -> new JdbcClaims(this, connection));
    }

    @Override
    public boolean sharesPoolWithOutside() {
        return !database.hasOwnPool();
    }

    private <T> T run(String action, long valueSize, Statement<T> statement) {
        if (joined == null) {
            table.require();
            return database.run(action, valueSize, connection -> statement.on(prepare(connection), connection));
        }
        return inTransaction(joined, action, valueSize, connection -> {
            // Only a missing table takes a second connection, which the pool may not have.
            if (!table.existsIn(connection)) {
                table.require();
            }
            return statement.on(prepare(connection), connection);
        });
    }

    private <T> T inTransaction(JoinedCall call, String action, long valueSize, Database.Work<T> work) {
        return Tasks.shielded(() -> {
            try {
                return work.on(call.connection);
            } catch (SQLException e) {
                String state = String.valueOf(e.getSQLState());
                if (state.equals(TRANSACTION_ABORTED)) {
                    throw new StoreException(
                            "The JDBC store cannot " + action + ": an earlier SQL error has aborted the transaction.",
                            "Let that error pass, or run the statement that may fail in a transaction of its own.",
                            e);
                }
                throw state.startsWith(TRANSACTION_ROLLBACK) || TIMEOUTS.contains(state)
                        ? conflict(action, e)
                        : database.failure(action, valueSize, e);
            }
        });
    }

    /** Returns the statements for the connection's database, ready for one operation. */
    private ClaimSql prepare(Connection connection) throws SQLException {
        ClaimSql known = statements.get();
        if (known == null) {
            known = ClaimSql.of(database.dialect(connection), table.name);
            statements.set(known);
        }
        known.readClock(connection);
        return known;
    }

    private static StoreException conflict(String action, SQLException cause) {
        return new StoreException(
                "The JDBC store cannot " + action
                        + ", because this transaction conflicts with another or has waited too" + " long (SQL state "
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
}
