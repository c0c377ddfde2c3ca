package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.dao.DataAccessException;
import org.springframework.http.ResponseEntity;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Two nodes with Spring Security share one store. On a database the handlers are transactional. */
class IdempotentOnEveryStoreTest {

    private static final AtomicInteger RUNS = new AtomicInteger();

    private static volatile Signal entered;
    private static volatile Signal finish;

    @RestController
    @Transactional
    static class Orders {

        @Autowired
        ObjectProvider<DataSource> database;

        @PostMapping("/customers/orders")
        @Idempotent(maxWait = "1m")
        ResponseEntity<String> place(@RequestBody String order) {
            return ResponseEntity.created(URI.create("/orders/" + RUNS.incrementAndGet()))
                    .body(order + UUID.randomUUID());
        }

        @PostMapping("/refused")
        @Idempotent
        ResponseEntity<String> answerAnSqlError() {
            try {
                new JdbcTemplate(database.getObject()).execute("SELECT * FROM no_such_table");
                return ResponseEntity.ok().build();
            } catch (DataAccessException refused) {
                return ResponseEntity.status(409).body("taken");
            }
        }

        @PostMapping("/cut-off")
        @Idempotent
        void loseTheConnection() throws SQLException {
            DataSourceUtils.getConnection(database.getObject())
                    .unwrap(Connection.class)
                    .close();
        }

        @PostMapping("/customers/slow")
        @Idempotent(maxWait = "0s")
        String slow() throws InterruptedException {
            entered.fire();
            finish.await();
            return UUID.randomUUID().toString();
        }
    }

    @Test
    void onFiles(@TempDir Path directory) throws InterruptedException {
        shareKeys(Node.MVC, "extrafun.store.type=file", "extrafun.store.file.directory=" + directory);
    }

    @Test
    @Tag("server")
    void onRedis() throws InterruptedException {
        InetSocketAddress redis = TestServers.redis();
        shareKeys(
                Node.REDIS,
                "extrafun.store.type=redis",
                "extrafun.store.namespace=" + UUID.randomUUID(),
                "spring.data.redis.host=" + redis.getHostString(),
                "spring.data.redis.port=" + redis.getPort());
    }

    @Test
    @Tag("server")
    void onPostgres() throws InterruptedException {
        shareKeys(TestServers.postgres());
    }

    @Test
    @Tag("server")
    void onMariadb() throws InterruptedException {
        shareKeys(TestServers.mariadb());
    }

    @Test
    @Tag("server")
    void onMysql() throws InterruptedException {
        shareKeys(TestServers.mysql());
    }

    private static void shareKeys(SqlServer server) throws InterruptedException {
        shareKeys(
                Node.JDBC,
                "extrafun.store.type=jdbc",
                "spring.datasource.url=" + server.newDatabase().url());
    }

    private static void shareKeys(String autoConfigurations, String... properties) throws InterruptedException {
        List<Class<?>> beans = List.of(Orders.class, Logins.class);
        try (Node a = new Node(autoConfigurations, beans, properties);
                Node b = new Node(autoConfigurations, beans, properties)) {
            racingDuplicatesRunOnce(a, b);
            aRunningRequestHoldsItsKey(a, b);
            a.context.getBeanProvider(HikariDataSource.class).ifAvailable(pool -> {
                anSqlErrorThatTheHandlerAnswersIsNoOutage(a);
                aLostDatabaseIs503(a, pool);
            });
        }
    }

    private static void anSqlErrorThatTheHandlerAnswersIsNoOutage(Node node) {
        assertThat(node.post("/refused").key("refused").send().assertFirst(409).text())
                .isEqualTo("taken");
        assertThat(node.post("/refused").key("refused").send().status()).isEqualTo(409);
    }

    private static void racingDuplicatesRunOnce(Node a, Node b) {
        RUNS.set(0);
        String large = "ü".repeat(200_000);
        List<CompletableFuture<Reply>> racing = IntStream.range(0, 8)
                .mapToObj(i -> order(i % 2 == 0 ? a : b, "alice", large).start())
                .toList();
        List<Reply> replies = racing.stream().map(CompletableFuture::join).toList();

        List<Reply> firsts = replies.stream().filter(reply -> !reply.isReplay()).toList();
        assertThat(firsts).extracting(Reply::status).containsExactly(201);
        replies.stream().filter(Reply::isReplay).forEach(reply -> reply.assertReplayOf(firsts.get(0)));
        assertThat(RUNS).hasValue(1);
        order(b, "alice", "other").send().assertMismatch();
        order(b, "bob", "other").send().assertFirst(201);
    }

    private static void aRunningRequestHoldsItsKey(Node a, Node b) throws InterruptedException {
        entered = new Signal();
        finish = new Signal();
        CompletableFuture<Reply> first = slow(a).start();
        entered.await();

        slow(b).send().assertProblem(409, "still being processed");

        finish.fire();
        Reply answer = first.join().assertFirst(200);
        slow(b).send().assertReplayOf(answer);
    }

    private static void aLostDatabaseIs503(Node node, HikariDataSource pool) {
        node.post("/cut-off").key("cut").send().assertProblem(503, "again later");

        pool.close();
        order(node, "carol", "late").send().assertProblem(503, "again later");
    }

    private static Call order(Node node, String user, String order) {
        return node.post("/customers/orders").user(user).key("order").body("text/plain", order);
    }

    private static Call slow(Node node) {
        return node.post("/customers/slow").user("alice").key("slow");
    }
}
