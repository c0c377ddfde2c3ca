package dev.extrafun.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;

class TwiceInOneJvmTest {

    @Test
    void startsAgainWithItsStateAndLeavesNoThread(@TempDir Path directory) {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        List<DeskClient.Reply> receipts = new ArrayList<>();

        for (int run = 1; run <= 2; run++) {
            try (var context = SpringApplication.run(
                    OrderDeskApplication.class, "--server.port=0", "--extrafun.store.file.directory=" + directory)) {
                var desk = new DeskClient(
                        context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
                desk.get("/quotes");
                desk.get("/rates");
                receipts.add(desk.pay("key", "10"));

                assertThat(desk.counter("starts")).isEqualTo(run);
                assertThat(desk.counter("quotes")).isEqualTo(run);
                assertThat(desk.counter("charges")).isEqualTo(1);
                assertThat(startedSince(before)).anyMatch(name -> name.startsWith("extrafun-"));
            }
            assertThat(startedSince(before)).noneMatch(name -> name.startsWith("extrafun-"));
            await().pollInSameThread()
                    .dontCatchUncaughtExceptions()
                    .untilAsserted(() -> assertThat(startedSince(before)).isEmpty());
        }
        assertThat(receipts.get(1)).isEqualTo(receipts.get(0));
    }

    /** Leaves out the threads of this test's own client, and the JDK's shared ones. */
    private static List<String> startedSince(Set<Thread> before) {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .map(Thread::getName)
                .filter(name -> !name.matches("HttpClient-.*|ForkJoinPool\\.commonPool-.*"))
                .toList();
    }
}
