package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/**
 * A node is killed with -9 while three requests stand at chosen points and others are anywhere. Their clients retry on a
 * second node. {@code -Dextrafun.test.kills} repeats that.
 */
@Tag("slow")
@Tag("server")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class IdempotentCrashTest {

    private static final int KILLS = Integer.getInteger("extrafun.test.kills", 1);
    private static final int BUSY_REQUESTS = 40;

    private final Random random = new Random(Long.getLong("extrafun.test.seed", 1));

    enum Point {
        NOWHERE,
        IN_HANDLER,
        BEFORE_COMMIT,
        AFTER_COMMIT
    }

    @RestController
    static class Orders {

        @Autowired
        JdbcTemplate sql;

        public static void main(String[] url) {
            System.out.println("listening on " + start(url[0]).port());
        }

        @PostMapping("/orders")
        @Transactional
        @Idempotent(maxWait = "1m")
        String place(@RequestHeader("Idempotency-Key") String key, @RequestHeader("Stall") Point point) {
            String id = UUID.randomUUID().toString();
            sql.update("INSERT INTO placed VALUES (?, ?)", id, key);
            stallIf(point == Point.IN_HANDLER);
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCompletion() {
                    stallIf(point == Point.BEFORE_COMMIT);
                }

                @Override
                public void afterCommit() {
                    stallIf(point == Point.AFTER_COMMIT);
                }
            });
            return id;
        }

        private static void stallIf(boolean here) {
            if (here) {
                System.out.println("stalled");
                new Semaphore(0).acquireUninterruptibly();
            }
        }
    }

    @Test
    void killingANodeLeavesBothTheRowAndTheResponseOrNeither() throws InterruptedException {
        SqlServer database = TestServers.postgres().newDatabase();
        database.execute("CREATE TABLE placed (id VARCHAR(36), request VARCHAR(64))");
        try (Node survivor = start(database.url())) {
            for (int kill = 0; kill < KILLS; kill++) {
                killAndRetry(database, survivor, kill + "-");
            }
        }
    }

    private void killAndRetry(SqlServer database, Node survivor, String round) throws InterruptedException {
        List<String> keys = new ArrayList<>();
        List<CompletableFuture<?>> calls = new ArrayList<>();
        Map<String, Reply> acknowledged = new ConcurrentHashMap<>();
        Semaphore answers = new Semaphore(0);
        try (ChildProcess doomed = ChildProcess.java(Orders.class, database.url())) {
            int port =
                    Integer.parseInt(doomed.awaitLineContaining("listening on ").replaceAll("\\D", ""));
            for (int i = 1; i < Point.values().length + BUSY_REQUESTS; i++) {
                Point point = i < Point.values().length ? Point.values()[i] : Point.NOWHERE;
                String key = round + (point == Point.NOWHERE ? i : point);
                keys.add(key);
                calls.add(order(port, key, point).start().thenAccept(reply -> {
                    acknowledged.put(key, reply);
                    answers.release();
                }));
                if (point != Point.NOWHERE) {
                    doomed.awaitLineContaining("stalled");
                }
            }
            int enough = 1 + random.nextInt(BUSY_REQUESTS / 2);
            assertThat(answers.tryAcquire(enough, Signal.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                    .isTrue();
        }
        calls.forEach(call -> call.exceptionally(cutOff -> null).join());

        for (String key : keys) {
            Reply retry = order(survivor.port(), key, Point.NOWHERE).send();
            assertThat(survivor.bean(JdbcTemplate.class)
                            .queryForList("SELECT id FROM placed WHERE request = ?", String.class, key))
                    .as(key)
                    .containsExactly(retry.text());
            if (acknowledged.containsKey(key)) {
                retry.assertReplayOf(acknowledged.get(key));
            } else if (keys.indexOf(key) < Point.values().length - 1) {
                assertThat(retry.isReplay()).as(key).isEqualTo(key.equals(round + Point.AFTER_COMMIT));
            }
        }
        assertThat(acknowledged).doesNotContainKeys(round + Point.BEFORE_COMMIT, round + Point.AFTER_COMMIT);
    }

    private static Node start(String url) {
        return new Node(Node.JDBC, List.of(Orders.class), "extrafun.store.type=jdbc", "spring.datasource.url=" + url);
    }

    private static Call order(int port, String key, Point stall) {
        return new Call(port, "/orders").key(key).header("Stall", stall.name());
    }
}
