package dev.extrafun.spring.once;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.Once;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.testing.SqlServer;
import java.io.BufferedReader;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.URI;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/**
 * One process of {@link CrashRaceTest}. It pays every key from the first on, as far as its input allows, and appends
 * {@code run} and {@code got} lines to a journal that all nodes share.
 */
final class RacingNode {

    static final int THREADS = 2;

    /** Holds the next body between its effect and its record. Any other input is a number of further keys. */
    static final String STALL = "stall";

    @EnableTransactionManagement
    static class Transactions {}

    static class Payments {
        @Transactional
        @Once(name = "pay", key = "#key", fingerprint = "#key", durable = true)
        public String pay(int key, Callable<String> body) throws Exception {
            return body.call();
        }
    }

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private final AtomicBoolean stallNextBody = new AtomicBoolean();
    private final OutputStream journal;

    private RacingNode(String location, String namespace, String journal) throws IOException {
        this.journal = new FileOutputStream(journal, true);
        String type = location.startsWith("jdbc:") ? "jdbc" : location.startsWith("redis:") ? "redis" : "file";
        TestPropertyValues.of(
                        "extrafun.once.lease=2s",
                        "extrafun.store.type=" + type,
                        "extrafun.store.namespace=" + namespace,
                        "extrafun.store.file.directory=" + (type.equals("file") ? location : "unused"),
                        "extrafun.store.jdbc.initialize-schema=always")
                .applyTo(context);
        if (type.equals("jdbc")) {
            HikariDataSource pool = SqlServer.pool(location, THREADS);
            context.registerBean(HikariDataSource.class, () -> pool);
            context.registerBean(JdbcTemplate.class, () -> new JdbcTemplate(pool));
            context.registerBean(JdbcTransactionManager.class, () -> new JdbcTransactionManager(pool));
            context.register(Transactions.class);
        } else if (type.equals("redis")) {
            URI server = URI.create(location);
            context.registerBean(
                    LettuceConnectionFactory.class,
                    () -> new LettuceConnectionFactory(server.getHost(), server.getPort()));
        }
        context.register(Payments.class, StoreAutoConfiguration.class, OnceAutoConfiguration.class);
        context.refresh();
    }

    public static void main(String[] arguments) throws Exception {
        RacingNode node = new RacingNode(arguments[0], arguments[1], arguments[2]);
        Semaphore allowed = new Semaphore(0);
        AtomicInteger next = new AtomicInteger();
        AtomicInteger paid = new AtomicInteger();
        for (int i = 0; i < THREADS; i++) {
            new Thread(() -> {
                        try {
                            while (true) {
                                allowed.acquire();
                                node.pay(next.getAndIncrement());
                                System.out.println("paid " + paid.incrementAndGet() + " keys");
                            }
                        } catch (Exception e) {
                            e.printStackTrace(System.out);
                            Runtime.getRuntime().halt(1);
                        }
                    })
                    .start();
        }
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            if (line.equals(STALL)) {
                node.stallNextBody.set(true);
            } else {
                allowed.release(Integer.parseInt(line));
            }
        }
        Runtime.getRuntime().halt(0);
    }

    private void pay(int key) throws Exception {
        JdbcTemplate sql = context.getBeanProvider(JdbcTemplate.class).getIfAvailable();
        String receipt = context.getBean(Payments.class).pay(key, () -> {
            String issued = UUID.randomUUID().toString();
            note("run " + key + " " + issued);
            if (sql != null) {
                sql.update("INSERT INTO payment VALUES (?, ?)", key, issued);
            }
            if (stallNextBody.getAndSet(false)) {
                System.out.println("stalled");
                new CountDownLatch(1).await();
            }
            return issued;
        });
        note("got " + key + " " + receipt);
    }

    private void note(String line) throws IOException {
        journal.write((line + "\n").getBytes(UTF_8));
    }
}
