package dev.extrafun.spring.store;

import static dev.extrafun.once.Callers.pass;
import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.Callers;
import dev.extrafun.once.Callers.Gate;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.Storable;
import dev.extrafun.store.Store;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** A service on Boot's defaults, with JPA, open-in-view and ten connections, all of which its callers hold. */
@Tag("server")
class FullPoolTest {

    private static final int POOL_SIZE = 10;
    private static final Pattern AUTO_CONFIGURATIONS = Pattern.compile("extrafun|Aop|Tomcat(Servlet)?WebServer"
            + "|ServletWebServerFactory|DispatcherServlet|\\.WebMvcAuto|DataSourceAuto|TransactionManager"
            + "|\\.TransactionAuto|HibernateJpa");

    private static ConfigurableApplicationContext service;
    private static JdbcTemplate observer;
    private static volatile CountDownLatch poolFull;

    @Entity(name = "Purchase")
    static class Purchase {
        @Id
        String id;
    }

    record Saved(String id) {}

    static class Purchases {
        @PersistenceContext
        private EntityManager entities;

        @Transactional
        public void save(String id) {
            Purchase purchase = new Purchase();
            purchase.id = id;
            entities.persist(purchase);
            poolFull.countDown();
            pass(poolFull);
        }
    }

    static class Mailer {
        @Once(name = "mail", key = "#id", durable = true, joinTransaction = false)
        public void send(String id) {}

        @TransactionalEventListener
        @Once(name = "notify", key = "#event.id()", durable = true)
        public void on(Saved event) {}
    }

    @RestController
    static class Desk {
        @Autowired
        private Purchases purchases;

        @Autowired
        private Mailer mailer;

        @Autowired
        private StateManager state;

        @Autowired
        private ApplicationEventPublisher events;

        @PostMapping("/order/{id}")
        @Once(name = "order", key = "#id", durable = true)
        public void order(@PathVariable String id) {
            purchases.save(id);
        }

        @PostMapping("/mail/{id}")
        @Transactional
        public void mail(@PathVariable String id) {
            purchases.save(id);
            mailer.send(id);
        }

        @PostMapping("/notify/{id}")
        @Transactional
        public void notifyAfterCommit(@PathVariable String id) {
            purchases.save(id);
            events.publishEvent(new Saved(id));
        }

        @PostMapping("/state/{id}")
        @Transactional
        public void storeState(@PathVariable String id) {
            purchases.save(id);
            state.store("counter");
        }
    }

    @EnableAutoConfiguration
    @Import({Purchases.class, Mailer.class, Desk.class})
    static class Application {
        @Bean
        Storable<Integer> counter() {
            return new AtomicInteger()::incrementAndGet;
        }
    }

    @BeforeAll
    static void startService() {
        SqlServer database = TestServers.postgres().newDatabase();
        observer = new JdbcTemplate(new DriverManagerDataSource(database.url()));
        observer.execute("CREATE TABLE purchase (id VARCHAR(36) PRIMARY KEY)");
        List<String> unwanted = new ArrayList<>(
                ImportCandidates.load(AutoConfiguration.class, null).getCandidates());
        unwanted.removeIf(AUTO_CONFIGURATIONS.asPredicate());
        service = new SpringApplicationBuilder(Application.class)
                .registerShutdownHook(false)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.autoconfigure.exclude=" + String.join(",", unwanted),
                        "spring.datasource.url=" + database.url(),
                        "extrafun.once.lease=2s",
                        "extrafun.store.type=jdbc",
                        "extrafun.store.jdbc.initialize-schema=always")
                .run();
    }

    @AfterAll
    static void stopService() {
        if (service != null) {
            service.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"order", "mail", "notify"})
    void fiftyRequestsAreAllRecorded(String operation) throws Exception {
        assertThat(post(operation, 50)).containsOnly(200);

        assertThat(count("extrafun_once WHERE result IS NOT NULL AND name = ?", operation))
                .isEqualTo(50);
    }

    @Test
    void stateIsStoredInsideTransactions() throws Exception {
        assertThat(post("state", POOL_SIZE)).containsOnly(200);

        assertThat(count("extrafun_snapshot WHERE state_name = ?", "counter")).isEqualTo(1);
    }

    @Test
    void aLeaseIsRenewedAndItsResultRecorded() throws Exception {
        OnceOperation<String> slow = operation(service.getBean(OnceRunner.class), "slow");
        Gate gate = new Gate();
        Future<String> holder = gate.enter(() -> slow.call(() -> gate.holdThenReturn("done")));
        List<Connection> taken = new ArrayList<>();
        try {
            while (taken.size() < POOL_SIZE) {
                taken.add(service.getBean(HikariDataSource.class).getConnection());
            }

            awaitRenewalOf("slow");
            gate.open();

            assertThat(resultOf(holder)).isEqualTo("done");
        } finally {
            gate.open();
            for (Connection connection : taken) {
                connection.close();
            }
        }
    }

    @Test
    void lockedRowsHoldUpNoOtherRenewal() throws Exception {
        OnceRunner runner = service.getBean(OnceRunner.class);
        CompletableFuture<String> work = new CompletableFuture<>();
        List<Future<String>> calls = new ArrayList<>();
        for (int key = 0; key < 12; key++) {
            calls.add(operation(runner, "locked").callAsync(key, () -> work));
        }
        calls.add(operation(runner, "free").callAsync(1, () -> work));

        try (Connection locker = observer.getDataSource().getConnection();
                Statement lock = locker.createStatement()) {
            locker.setAutoCommit(false);
            lock.execute("SELECT 1 FROM extrafun_once WHERE name = 'locked' FOR UPDATE");
            awaitRenewalOf("free");
            awaitRenewalOf("free");
        }

        work.complete("done");
        for (Future<String> call : calls) {
            assertThat(resultOf(call)).isEqualTo("done");
        }
    }

    @Test
    void callersThatWaitForATransactionDoNotKeepItFromTheStore() throws Exception {
        OnceOperation<String> here = operation(service.getBean(OnceRunner.class), "contested");
        here.call("old", () -> "old");
        try (OnceRunner otherNode = OnceRunner.builder()
                .store(() -> service.getBean(Store.class))
                .maxWait(Callers.PATIENCE)
                .recordCounts(true)
                .build()) {
            OnceOperation<String> there = operation(otherNode, "contested");
            List<Future<Object>> waiters = new ArrayList<>();

            service.getBean(TransactionTemplate.class).executeWithoutResult(transaction -> {
                here.call("new", () -> "first");
                here.forget("old");
                for (int i = 0; i < 12; i++) {
                    waiters.add(start(() -> there.call("new", () -> "again")));
                    waiters.add(start(() -> there.forget("old")));
                }
                until(() -> there.counts().waits() == 12
                        && count("pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE ?", "DELETE%") >= 2);

                assertThat(there.call("unrelated", () -> "passed")).isEqualTo("passed");
            });

            for (Future<Object> waiter : waiters) {
                assertThat(resultOf(waiter)).isIn("first", false);
            }
        }
    }

    private static OnceOperation<String> operation(OnceRunner runner, String name) {
        return runner.operation(name).durable(String.class);
    }

    private static void awaitRenewalOf(String name) {
        String lease = "SELECT lease_until FROM extrafun_once WHERE name = ?";
        long before = observer.queryForObject(lease, long.class, name);
        until(() -> observer.queryForObject(lease, long.class, name) > before);
    }

    private static int count(String rows, Object value) {
        return observer.queryForObject("SELECT COUNT(*) FROM " + rows, int.class, value);
    }

    private static List<Integer> post(String operation, int requests) throws Exception {
        poolFull = new CountDownLatch(POOL_SIZE);
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        String base = "http://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port");
        return race(
                requests,
                i -> () -> client.send(
                                HttpRequest.newBuilder(URI.create(base + "/" + operation + "/" + UUID.randomUUID()))
                                        .POST(HttpRequest.BodyPublishers.noBody())
                                        .build(),
                                HttpResponse.BodyHandlers.discarding())
                        .statusCode());
    }
}
