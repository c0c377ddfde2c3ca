package dev.extrafun.store.jdbc;

import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Acquired;
import dev.extrafun.store.ClaimStore.Answer;
import dev.extrafun.store.ClaimStore.Busy;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.ClaimStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import dev.extrafun.store.jdbc.internal.Routable;
import dev.extrafun.testing.SqlServer;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.function.Executable;

/** A JDBC store under test, with transactions to join it to. */
abstract class JdbcClaimsFixture extends ClaimStoreContract {

    private HikariDataSource pool;

    abstract String url();

    abstract String dialect();

    final HikariDataSource pool() {
        if (pool == null) {
            pool = SqlServer.pool(url(), 8);
        }
        return pool;
    }

    @Override
    protected final Store open(StoreSettings settings) {
        Store store = new JdbcStore(pool(), settings, SchemaInitialization.ALWAYS);
        if (hasOwnPool()) {
            ConnectionSource own = new OwnPool(new ConnectionSource.Shared(pool()));
            DatabaseRoute route = new DatabaseRoute(own, own, own, own, null, () -> false);
            ((Routable) store.claims()).routeBy(() -> route);
        }
        return store;
    }

    /** Whether the store may take a second connection during a transaction, as it may under the starter. */
    boolean hasOwnPool() {
        return false;
    }

    private record OwnPool(ConnectionSource source) implements ConnectionSource {

        @Override
        public <T> T use(Duration limit, Work<T> work) throws SQLException {
            return source.use(limit, work);
        }

        @Override
        public boolean isOwnPool() {
            return true;
        }
    }

    @Override
    protected final void loadFrozenRecords() throws Exception {
        execute("DROP TABLE extrafun_once");
        for (String sql : fixture("schema-1-" + dialect() + ".sql").split(";", -1)) {
            if (!sql.isBlank()) {
                execute(sql);
            }
        }
        execute(fixture("rows-1.sql").replace("NAMESPACE", namespace));
    }

    @AfterEach
    final void closePool() {
        if (pool != null) {
            pool.close();
        }
    }

    final void execute(String sql) throws SQLException {
        try (Connection connection = pool().getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    final String query(String sql) throws SQLException {
        try (Transaction reading = new Transaction()) {
            return reading.query(sql);
        }
    }

    /** A business transaction with the store joined to it. It rolls back on close. */
    final class Transaction implements AutoCloseable {

        final Connection connection = pool().getConnection();

        /** How many statements and savepoints the store has asked this connection for. */
        final AtomicInteger requests = new AtomicInteger();

        final ClaimStore joined = join();
        final AtomicInteger refusals = new AtomicInteger();

        private int interceptedRequest;
        private Executable interception;

        Transaction() throws SQLException {
            connection.setAutoCommit(false);
        }

        /** The store as one more call in this transaction sees it. */
        ClaimStore join() {
            return claims.joining(dataSource -> counted()).orElseThrow();
        }

        /** Runs {@code action} just before the store's {@code nth} request from now on. */
        void before(int nth, Executable action) {
            interceptedRequest = requests.get() + nth;
            interception = action;
        }

        private Connection counted() {
            return (Connection) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Connection.class}, (self, method, arguments) -> {
                        if (method.getName().matches(".*(Statement|Savepoint)")
                                && requests.incrementAndGet() == interceptedRequest) {
                            interception.execute();
                        }
                        try {
                            return method.invoke(connection, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause();
                        }
                    });
        }

        Answer ask(Claim claim) {
            return joined.claim(claim, Duration.ofMillis(50));
        }

        Answer awaitAnswer(Claim claim) {
            Answer[] answer = new Answer[1];
            until(() -> {
                answer[0] = ask(claim);
                boolean waiting = answer[0] instanceof Busy busy && busy.mayWait();
                refusals.addAndGet(waiting ? 1 : 0);
                return !waiting;
            });
            return answer[0];
        }

        void finish(Claim claim, String result) {
            assertThat(ask(claim)).isEqualTo(new Acquired());
            assertThat(joined.complete(claim, bytes(result))).isTrue();
        }

        /** Writes a row of its own, claims {@code key}, and commits. */
        Answer work(ClaimStore.Key own, ClaimStore.Key key) throws SQLException {
            finish(bid(own), "own");
            Claim claim = bid(key);
            Answer answer = awaitAnswer(claim);
            if (answer instanceof Acquired) {
                joined.complete(claim, bytes("won"));
            }
            connection.commit();
            return answer;
        }

        void execute(String sql) throws SQLException {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        }

        String query(String sql) throws SQLException {
            try (Statement statement = connection.createStatement();
                    ResultSet rows = statement.executeQuery(sql)) {
                return rows.next() ? rows.getString(rows.getMetaData().getColumnCount()) : null;
            }
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }
}
