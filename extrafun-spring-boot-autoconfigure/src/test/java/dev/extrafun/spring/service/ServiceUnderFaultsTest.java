package dev.extrafun.spring.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.spring.service.Clients.Payment;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.condition.OS;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * Two nodes of {@link PaymentService} under retrying clients and seeded faults. The seed fixes the faults and the requests,
 * not how they meet. {@code -Dextrafun.test.kills=300} gives the long form; see docs/verification.md.
 */
@Tag("server")
@Tag("slow")
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It sends signals")
@EnabledIf(value = "isAskedFor", disabledReason = "It runs in containers, or with -Dextrafun.test.kills")
@Timeout(4 * 3600) // for the long form; each wait inside has a bound of its own
class ServiceUnderFaultsTest {

    private static final int KILLS = Integer.getInteger("extrafun.test.kills", 1);
    private static final long SEED = Long.getLong("extrafun.test.seed", 1);
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    private enum Fault {
        PAUSE,
        CUT,
        FREEZE
    }

    private final Random random = new Random(SEED);
    private final Map<Fault, Integer> faults = new TreeMap<>();
    private JdbcTemplate sql;
    private Clients clients;

    static boolean isAskedFor() {
        return System.getProperty("extrafun.test.kills") != null
                || "required".equals(System.getProperty("extrafun.test.docker"));
    }

    @Test
    void onPostgres() throws Exception {
        run(TestServers.postgres().newDatabase());
    }

    @Test
    void onMysql() throws Exception {
        run(TestServers.mysql().newDatabase());
    }

    private void run(SqlServer database) throws Exception {
        sql = new JdbcTemplate(new DriverManagerDataSource(database.url()));
        createTables();
        try (ClearingHouse clearing = new ClearingHouse(SEED);
                Node first = new Node("first", database, clearing);
                Node second = new Node("second", database, clearing);
                Clients retrying = new Clients(List.of(first, second))) {
            clients = retrying;
            List<Node> nodes = List.of(first, second);
            nodes.forEach(Node::launch);
            for (Node node : nodes) {
                admitWithItsState(node);
            }
            clients.start(SEED);
            injectFaults(nodes);
            await().atMost(PATIENCE)
                    .until(() -> clearing.stalls.get() > 2
                            && List.of("504", "201 replayed", "ticket").stream()
                                    .allMatch(kind -> clients.answered(kind) > 0));
            clients.stop();
            clearing.stopStalling();

            assertAtRest(nodes, clearing);
            assertMoneyIsConserved();
            assertEachKeyHasItsOneTransfer();
            System.out.printf(
                    "%s, seed %d: %d kills, %s, %d stalls; %d keys, %d transfers; answers %s%n",
                    database.protocol(),
                    SEED,
                    KILLS,
                    faults,
                    clearing.stalls.get(),
                    clients.payments.size(),
                    sql.queryForObject("SELECT COUNT(*) FROM transfer", Integer.class),
                    clients.answers);

            assertNoKeyIsStuck(second);
            assertServesMoreCallersThanConnections(first);
            assertMoneyIsConserved();
            assertEachKeyHasItsOneTransfer();
        }
    }

    private void createTables() {
        sql.execute("CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT NOT NULL)");
        // No constraint on ref: the database must not be what keeps a second transfer out.
        sql.execute("CREATE TABLE transfer (id VARCHAR(36) PRIMARY KEY, ref VARCHAR(36), source INT, target INT,"
                + " cents BIGINT)");
        sql.execute("CREATE TABLE attempt (id VARCHAR(36) PRIMARY KEY)");
        sql.batchUpdate(
                "INSERT INTO account VALUES (?, 0)",
                IntStream.range(0, Clients.ACCOUNTS)
                        .mapToObj(id -> new Object[] {id})
                        .toList());
    }

    /** The sleeps here are the faults' own durations; no check depends on them. */
    private void injectFaults(List<Node> nodes) throws Exception {
        for (int kill = 0; kill < KILLS; kill++) {
            if (kill % 10 == 0) {
                for (Fault fault : Fault.values()) {
                    awaitProgress();
                    inject(fault, nodes.get(random.nextInt(2)));
                }
            }
            awaitProgress();
            Thread.sleep(random.nextInt(300));
            Node victim = nodes.get(random.nextInt(2));
            victim.kill();
            victim.launch();
            admitWithItsState(victim);
        }
    }

    private void inject(Fault fault, Node node) throws InterruptedException {
        faults.merge(fault, 1, Integer::sum);
        switch (fault) {
            case PAUSE -> node.signal("STOP");
            case CUT -> node.network.cut();
            case FREEZE -> node.network.freeze();
        }
        Thread.sleep(fault == Fault.CUT ? random.nextInt(500) : Node.LEASE.toMillis() + 200 + random.nextInt(1500));
        if (fault == Fault.PAUSE) {
            node.signal("CONT");
        } else {
            node.network.restore();
        }
    }

    private void awaitProgress() {
        int before = clients.answered("201");
        await("new payments").atMost(PATIENCE).until(() -> clients.answered("201") >= before + 3);
    }

    private void admitWithItsState(Node node) throws InterruptedException {
        URI address = node.awaitReady();
        assertThat(Long.parseLong(clients.get(address, "/tickets")))
                .as("the restored ticket")
                .isGreaterThanOrEqualTo(node.acknowledgedTicket.get());
        node.admit(address);
    }

    private void assertAtRest(List<Node> nodes, ClearingHouse clearing) {
        await().atMost(PATIENCE).untilAsserted(() -> {
            assertThat(clearing.stalledNow).as("open calls to the stub").hasValue(0);
            for (Node node : nodes) {
                assertThat(clients.get(node.address(), "/unrest")).isEqualTo("[]");
            }
        });
    }

    private void assertMoneyIsConserved() {
        assertThat(sql.queryForObject("SELECT SUM(balance) FROM account", Long.class))
                .as("the sum of all balances")
                .isZero();
        assertThat(sql.queryForList("""
                        SELECT id FROM account WHERE balance <>
                          (SELECT COALESCE(SUM(cents), 0) FROM transfer WHERE target = account.id)
                          - (SELECT COALESCE(SUM(cents), 0) FROM transfer WHERE source = account.id)""", Integer.class))
                .as("accounts that their transfers do not explain")
                .isEmpty();
    }

    private void assertEachKeyHasItsOneTransfer() {
        Map<String, String> transferByRef = new TreeMap<>();
        sql.query("SELECT ref, id FROM transfer", row -> {
            assertThat(transferByRef.put(row.getString(1), row.getString(2)))
                    .as("a second transfer for one key")
                    .isNull();
        });
        assertThat(clients.payments.keySet()).containsAll(transferByRef.keySet());
        clients.payments.forEach((ref, payment) -> {
            Set<String> acknowledgements = payment.acknowledgements();
            if (!acknowledgements.isEmpty()) {
                assertThat(transferByRef.get(ref)).as("the transfer of " + ref).isNotNull();
                assertThat(acknowledgements)
                        .as("the different answers to " + ref)
                        .singleElement()
                        .asString()
                        .contains(transferByRef.get(ref));
            }
        });
        assertThat(clients.answers.keySet())
                .isSubsetOf("201", "201 replayed", "409", "500", "503", "504", "none", "ticket");
    }

    /** Every key that a client gave up on still goes through, and every other still has its answer. */
    private void assertNoKeyIsStuck(Node node) {
        for (Payment payment : clients.payments.values()) {
            await(payment.order().ref())
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .atMost(PATIENCE)
                    .until(() -> clients.attempt(node, payment, Clients.PATIENT_LIMIT_MILLIS, PATIENCE) == 201);
        }
    }

    /** A limit may expire on a slow machine, but no call may wait for a connection that another waiting call holds. */
    private void assertServesMoreCallersThanConnections(Node node) throws Exception {
        List<Callable<Integer>> callers = new ArrayList<>();
        for (int caller = 0; caller < 30; caller++) {
            Payment payment = clients.newPayment(random, false);
            callers.add(() -> {
                int status = clients.attempt(node, payment, Clients.PATIENT_LIMIT_MILLIS, PATIENCE);
                return status == 504 ? clients.attempt(node, payment, Clients.PATIENT_LIMIT_MILLIS, PATIENCE) : status;
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            for (Future<Integer> status : threads.invokeAll(callers)) {
                assertThat(status.get()).as("one of many callers at once").isEqualTo(201);
            }
        } finally {
            threads.shutdownNow();
        }
    }
}
