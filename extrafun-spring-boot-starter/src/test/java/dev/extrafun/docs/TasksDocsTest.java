package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.quotes.Quotes;
import dev.extrafun.quotes.Supplier;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.TimeoutTask;
import dev.extrafun.task.WithTimeout;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class TasksDocsTest {

    private static final Duration SHORT = Duration.ofMillis(100);
    private static final Duration LONG = Duration.ofMinutes(1);

    private final TaskRunner tasks = TaskRunner.builder().build();

    @AfterEach
    void close() {
        tasks.close();
    }

    @Test
    void firstCalls() throws InterruptedException {
        Supplier supplier = item -> item + ": 4.20";

        String fast = tasks.within(Duration.ofSeconds(2), () -> supplier.quote("bolts"));

        TimeoutTask<String> task = tasks.withTimeout(Duration.ofSeconds(2), () -> supplier.quote("nuts"));
        String later = task.fetch();

        assertThat(List.of(fast, later)).containsExactly("bolts: 4.20", "nuts: 4.20");
    }

    @Test
    void aCheckpointEndsALoop() {
        assertThat(search(LONG, 90)).isEqualTo(97);
        assertThatThrownBy(() -> search(SHORT, Long.MIN_VALUE)).isInstanceOf(DeadlineExceededException.class);
    }

    @Test
    void aHookEndsARead() throws IOException {
        try (var server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                var socket = new Socket(server.getInetAddress(), server.getLocalPort());
                var peer = server.accept()) {
            socket.setSoTimeout((int) LONG.toMillis());
            peer.getOutputStream().write(7);

            assertThat(read(LONG, socket)).isEqualTo(7);
            assertThatThrownBy(() -> read(SHORT, socket)).isInstanceOf(DeadlineExceededException.class);
            assertThat(socket.isClosed()).isTrue();
        }
    }

    @Test
    void annotationsWithThePagesSettings() {
        new ApplicationContextRunner()
                .withUserConfiguration(Reports.class, Quotes.class)
                .withBean(Supplier.class, () -> part -> {
                    Thread.sleep(LONG.toMillis());
                    return "late";
                })
                .withPropertyValues(Page.of("docs/tasks.md").settings())
                .run(context -> {
                    Reports reports = context.getBean(Reports.class);

                    assertThat(reports.summary())
                            .isEqualTo(Thread.currentThread().getName());
                    assertThat(reports.yearly()).startsWith("extrafun-reports");
                    assertThatThrownBy(() -> context.getBean(Quotes.class).of("bolts"))
                            .isInstanceOf(DeadlineExceededException.class)
                            .hasMessageEndingWith("limit of 1s");
                });
    }

    @Test
    void aShieldedStepInFinallyRunsAfterTheStop() {
        Semaphore held = new Semaphore(0);
        Locks locks = new Locks(held, new ArrayList<>());
        Runnable importer = () -> {
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        };

        assertThatThrownBy(() -> runImport(Duration.ofMillis(300), locks, importer))
                .isInstanceOf(DeadlineExceededException.class);
        assertThat(locks.released()).containsExactly("import");
    }

    private void runImport(Duration limit, Locks locks, Runnable importer) throws InterruptedException {
        tasks.runWithin(limit, () -> {
            locks.acquire("import");
            try {
                importer.run();
            } finally {
                Tasks.runShielded(() -> locks.release("import"));
            }
        });
    }

    record Locks(Semaphore held, List<String> released) {
        void acquire(String name) {
            held.release();
        }

        /** Fails on a pending interrupt, as a remote call would. */
        void release(String name) throws InterruptedException {
            held.acquire();
            released.add(name);
        }
    }

    @Test
    void afterCommitAChargeIsRecordedHoweverLate() {
        new ApplicationContextRunner()
                .withUserConfiguration(Payments.class)
                .withPropertyValues("extrafun.tasks.limits.Payments.charge=500ms")
                .run(context -> {
                    Payments payments = context.getBean(Payments.class);

                    assertThat(List.of(payments.charge("o-1", 420), payments.charge("o-1", 420)))
                            .containsOnly("filed receipt 1 for o-1");
                });
    }

    @EnableAutoConfiguration
    static class Payments {

        private final AtomicInteger charges = new AtomicInteger();
        private final Gateway gateway = (key, cents) -> "receipt " + charges.incrementAndGet() + " for " + key;
        private final Receipts receipts = receipt -> {
            Thread.sleep(600);
            return "filed " + receipt;
        };

        @WithTimeout("2s")
        @Once(key = "#orderId")
        public String charge(String orderId, long cents) throws InterruptedException {
            String receipt = gateway.charge(orderId, cents); // orderId is the gateway's idempotency key
            TaskContext.current().commit();
            return receipts.file(receipt);
        }
    }

    interface Gateway {
        String charge(String idempotencyKey, long cents);
    }

    interface Receipts {
        String file(String receipt) throws InterruptedException;
    }

    private long search(Duration limit, long from) {
        long prime = tasks.within(limit, () -> {
            long candidate = from;
            while (!isPrime(candidate)) {
                TaskContext.current().checkpoint();
                candidate++;
            }
            return candidate;
        });
        return prime;
    }

    private static boolean isPrime(long candidate) {
        return candidate > 1 && BigInteger.valueOf(candidate).isProbablePrime(50);
    }

    private int read(Duration limit, Socket socket) throws IOException {
        int firstByte = tasks.within(limit, () -> {
            try (Registration hook = TaskContext.current().onCancel(socket)) {
                return socket.getInputStream().read();
            }
        });
        return firstByte;
    }

    @EnableAutoConfiguration
    static class Reports {

        @WithTimeout("${reports.limit:2s}")
        public String summary() {
            return Thread.currentThread().getName(); // the caller's
        }

        @WithTimeout(executor = "reports")
        public String yearly() {
            return Thread.currentThread().getName(); // a worker's
        }
    }
}
