package dev.extrafun.spring.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.Callers;
import dev.extrafun.once.Callers.Gate;
import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Two applications on one database. Nobody here runs out of {@code max-wait}, so a wait that never ends fails its test. */
class WaitingAcrossNodesTest {

    private static final class Node implements AutoCloseable {

        final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        final JdbcTemplate sql;
        final OnceOperation<String> pay;

        Node(String url) {
            HikariDataSource pool = SqlServer.pool(url, 4);
            sql = new JdbcTemplate(pool);
            sql.execute("CREATE TABLE IF NOT EXISTS booking (id VARCHAR(50) PRIMARY KEY)");
            TestPropertyValues.of(
                            "extrafun.once.max-wait=1h",
                            "extrafun.store.type=jdbc",
                            "extrafun.store.jdbc.initialize-schema=always")
                    .applyTo(context);
            context.registerBean(HikariDataSource.class, () -> pool);
            context.registerBean(JdbcTransactionManager.class, () -> new JdbcTransactionManager(pool));
            context.register(StoreAutoConfiguration.class, OnceAutoConfiguration.class);
            context.refresh();
            pay = context.getBean(OnceRunner.class).operation("pay").durable(String.class);
            pay.call("creates the table", () -> "");
        }

        <T> T inTransaction(Callable<T> work) {
            return new TransactionTemplate(context.getBean(JdbcTransactionManager.class)).execute(status -> {
                try {
                    return work.call();
                } catch (Exception e) {
                    throw e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
                }
            });
        }

        String book(String id) {
            sql.update("INSERT INTO booking VALUES (?)", id);
            return id;
        }

        boolean hasBooked(String id) {
            return !sql.queryForList("SELECT id FROM booking WHERE id = ?", id).isEmpty();
        }

        /** Starts a caller, and returns when it waits for a key. */
        <T> Future<T> startWaiting(Callable<T> caller) {
            long waits = pay.counts().waits();
            Future<T> started = start(caller);
            until(() -> pay.counts().waits() > waits || started.isDone());
            return started;
        }

        @Override
        public void close() {
            context.close();
        }
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Contract {

        private final CyclicBarrier bothHold = new CyclicBarrier(2);
        private Node first;
        private Node second;
        private String id;

        abstract String newDatabase();

        // Not in @BeforeAll, where a skip would be reported as a class without tests.
        @BeforeEach
        final void startNodes() {
            if (first == null) {
                String url = newDatabase();
                first = new Node(url);
                second = new Node(url);
            }
            id = UUID.randomUUID().toString();
        }

        @AfterAll
        final void stopNodes() {
            if (second != null) {
                first.close();
                second.close();
            }
        }

        @ParameterizedTest
        @ValueSource(booleans = {false, true})
        void ofTwoTransactionsThatTakeKeysInOppositeOrderOneCommits(boolean onOneNode) throws Exception {
            List<Node> nodes = List.of(first, onOneNode ? first : second);

            List<Boolean> committed = race(
                    2,
                    i -> () -> commits(nodes.get(i), () -> {
                        Node node = nodes.get(i);
                        node.pay.call(id + i, () -> node.book(id + i));
                        bothHold.await(Callers.PATIENCE.toSeconds(), SECONDS);
                        return node.pay.call(id + (1 - i), () -> node.book(id + (1 - i)));
                    }));

            assertThat(committed).containsExactlyInAnyOrder(true, false);
            assertThat(List.of(id + 0, id + 1)).allMatch(first::hasBooked);
        }

        @Test
        void ofTwoTransactionsThatTakeAKeyAndARowInOppositeOrderOneCommits() throws Exception {
            Future<Boolean> keyFirst = start(() -> commits(
                    first,
                    () -> first.pay.call(id, () -> {
                        bothHold.await(Callers.PATIENCE.toSeconds(), SECONDS);
                        return first.book(id);
                    })));

            Future<Boolean> rowFirst = start(() -> commits(first, () -> {
                first.book(id);
                bothHold.await(Callers.PATIENCE.toSeconds(), SECONDS);
                return first.pay.call(id, () -> id);
            }));

            assertThat(List.of(resultOf(keyFirst), resultOf(rowFirst))).containsExactlyInAnyOrder(true, false);
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void aTransactionWithAnOlderSnapshotWaitsForAHolderOutsideAny(boolean holderSucceeds) throws Exception {
            Gate hasSnapshot = new Gate();
            Future<String> waiter = hasSnapshot.enter(() -> second.inTransaction(() -> {
                hasSnapshot.holdThenReturn(second.hasBooked(second.book(id)));
                return second.pay.call(id, () -> "waiter");
            }));
            Gate running = new Gate();
            Future<String> unused = running.enter(() -> first.pay.call(
                    id,
                    () -> holderSucceeds
                            ? running.holdThenReturn("holder")
                            : running.holdThenThrow(new ArithmeticException())));
            long waits = second.pay.counts().waits();
            hasSnapshot.open();
            until(() -> second.pay.counts().waits() > waits);

            running.open();

            assertThat(resultOf(waiter)).isEqualTo(holderSucceeds ? "holder" : "waiter");
            assertThat(first.hasBooked(id)).isTrue();
        }

        @Test
        void aTransactionWaitsForAStageThatHasOutlivedItsOwn() throws Exception {
            CompletableFuture<String> stage = new CompletableFuture<>();
            CompletableFuture<String> unused = first.inTransaction(() -> first.pay.callAsync(id, () -> stage));
            Future<String> waiter =
                    second.startWaiting(() -> second.inTransaction(() -> second.pay.call(id, () -> "waiter")));

            stage.complete("late");

            assertThat(resultOf(waiter)).isEqualTo("late");
        }

        @Test
        void aDuplicateThatHasWaitedSeesTheRowsOfTheFirstCall() throws Exception {
            Gate running = new Gate();
            Future<String> unused = running.enter(() ->
                    first.inTransaction(() -> first.pay.call(id, () -> running.holdThenReturn(first.book(id)))));
            Future<Boolean> seen = second.startWaiting(
                    () -> second.inTransaction(() -> second.hasBooked(second.pay.call(id, () -> "ran again"))));

            running.open();

            assertThat(resultOf(seen)).isTrue();
        }

        @Test
        void callersInAndOutsideTransactionsRaceForTheSameKeys() throws Exception {
            for (int round = 0; round < 25; round++) {
                String key = id + round;

                List<String> results = race(4, i -> () -> {
                    Node node = i % 2 == 0 ? first : second;
                    Callable<String> call = () -> node.pay.call(key, () -> node.book(key) + i);
                    return i < 2 ? node.inTransaction(call) : call.call();
                });

                assertThat(Set.copyOf(results)).hasSize(1);
            }
        }

        private static boolean commits(Node node, Callable<String> work) {
            try {
                node.inTransaction(work);
                return true;
            } catch (OnceInProgressException | StoreException | DataAccessException victim) {
                return false;
            }
        }
    }

    @Nested
    class OnH2 extends Contract {
        @Override
        String newDatabase() {
            return Shop.newH2();
        }
    }

    @Nested
    @Tag("server")
    class OnPostgres extends Contract {
        @Override
        String newDatabase() {
            return TestServers.postgres().newDatabase().url();
        }
    }

    @Nested
    @Tag("server")
    class OnMariadb extends Contract {
        @Override
        String newDatabase() {
            return TestServers.mariadb().newDatabase().url();
        }
    }

    @Nested
    @Tag("server")
    class OnMysql extends Contract {
        @Override
        String newDatabase() {
            return TestServers.mysql().newDatabase().url();
        }
    }
}
