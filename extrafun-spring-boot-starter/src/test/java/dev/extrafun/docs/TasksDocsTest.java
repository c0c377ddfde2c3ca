package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Registration;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TimeoutTask;
import dev.extrafun.task.WithTimeout;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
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
    void firstCalls() {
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
                .withUserConfiguration(Reports.class)
                .withPropertyValues(Page.of("docs/tasks.md").settings())
                .run(context -> {
                    Reports reports = context.getBean(Reports.class);

                    assertThat(reports.summary())
                            .isEqualTo(Thread.currentThread().getName());
                    assertThat(reports.yearly()).startsWith("extrafun-reports");
                });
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

    interface Supplier {
        String quote(String item);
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
