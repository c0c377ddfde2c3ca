package dev.extrafun.spring.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.extrafun.spring.http.Client.Caller;
import dev.extrafun.spring.http.Stall.Phase;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tries each cell of the table in the docs, on platform threads and, where the JDK has them, on virtual ones. */
class StoppedCallsTest {

    private static final boolean HAS_VIRTUAL_THREADS = Runtime.version().feature() >= 21;
    private static final TaskRunner PLATFORM = TaskRunner.builder().build();
    private static final TaskRunner VIRTUAL =
            TaskRunner.builder().virtualThreads(HAS_VIRTUAL_THREADS).build();

    @AfterAll
    static void closeRunners() {
        PLATFORM.close();
        VIRTUAL.close();
    }

    static List<Arguments> cells() {
        List<Arguments> cells = new ArrayList<>();
        for (Client client : Client.values()) {
            for (Phase phase : Phase.values()) {
                for (boolean virtual : threadKinds()) {
                    cells.add(arguments(client, phase, false, virtual));
                    if (List.of(Phase.UPLOAD, Phase.HEADERS, Phase.BODY).contains(phase)) {
                        cells.add(arguments(client, phase, true, virtual));
                    }
                }
            }
        }
        return cells;
    }

    static Stream<Arguments> pools() {
        return Arrays.stream(Client.values())
                .flatMap(client -> threadKinds().stream().map(virtual -> arguments(client, virtual)));
    }

    @ParameterizedTest(name = "{0}, {1}, TLS {2}, virtual {3}")
    @MethodSource("cells")
    void aCancelEndsTheCallAndClosesItsConnection(Client client, Phase phase, boolean tls, boolean virtual)
            throws Exception {
        boolean socketIsOutOfReach = client == Client.URL_CONNECTION && phase == Phase.CONNECT;
        boolean releasedOnNextUse = client == Client.JDK && phase == Phase.CONNECT;
        assertThat(cell(client, phase.column))
                .isEqualTo(socketIsOutOfReach || releasedOnNextUse ? "yes, see below" : "yes");
        Caller caller = client.caller();
        try (Stall stall = new Stall(phase, tls)) {
            CancellableTask<String> task = (virtual ? VIRTUAL : PLATFORM).withCancel(() -> stall.call(caller));
            stall.awaitPhase();

            task.cancel();

            assertThat(task.awaitStopped(Stall.BOUND)).as("the call ended").isTrue();
            if (releasedOnNextUse) {
                caller.get(stall.server.uri("/ok"));
            }
            if (!socketIsOutOfReach || HAS_VIRTUAL_THREADS) {
                assertThat(Stall.becomesTrue(stall::isClosed)).as("closed").isTrue();
            }
            assertThat(stall.server.requests)
                    .as("nothing was sent again")
                    .hasSizeLessThanOrEqualTo(phase == Phase.HEADERS_AFTER_REDIRECT ? 2 : 1);
            assertThat(caller.get(stall.server.uri("/ok"))).isEqualTo("ok");
        }
    }

    @ParameterizedTest(name = "{0}, virtual {1}")
    @MethodSource("pools")
    void aCancelEndsTheWaitForThePoolAndLeavesItsHolderAlone(Client client, boolean virtual) throws Exception {
        Caller caller = client.pooled(1);
        assertThat(cell(client, "waiting for the pool")).isEqualTo(caller == null ? "never waits" : "yes");
        if (caller == null) {
            return;
        }
        try (StallingServer server = new StallingServer()) {
            CancellableTask<String> holder = PLATFORM.withCancel(() -> caller.get(server.uri("/later")));
            server.stalled.await();
            CompletableFuture<Thread> thread = new CompletableFuture<>();
            CancellableTask<String> waiter = (virtual ? VIRTUAL : PLATFORM).withCancel(() -> {
                thread.complete(Thread.currentThread());
                return caller.get(server.uri("/headers"));
            });
            Signal.spinUntil(
                    () -> thread.isDone() && thread.join().getState().name().endsWith("WAITING"));

            waiter.cancel();

            assertThat(waiter.awaitStopped(Stall.BOUND)).isTrue();
            server.resume.fire();
            assertThat(holder.fetch()).isEqualTo("ok");
            assertThat(PLATFORM.within(Signal.PATIENCE, () -> caller.get(server.uri("/ok"))))
                    .isEqualTo("ok");
            assertThat(server.requests).hasSize(2);
        }
    }

    /** Only this client takes another path when no cancel can come. The limit may run out in any phase up to this one. */
    @ParameterizedTest
    @EnumSource(names = {"CONNECT", "HANDSHAKE", "UPLOAD", "HEADERS_AFTER_POST", "BODY", "DRIP"})
    void anExpiryEndsAnHttpUrlConnectionOnTheCallingThread(Phase phase) throws Exception {
        Caller caller = Client.URL_CONNECTION.caller();
        try (Stall stall = new Stall(phase, false)) {
            CompletableFuture<Void> call = CompletableFuture.runAsync(
                    () -> assertThatThrownBy(() -> PLATFORM.within(Duration.ofMillis(100), () -> stall.call(caller)))
                            .isInstanceOf(DeadlineExceededException.class),
                    work -> new Thread(work).start());

            assertThat(call).succeedsWithin(Stall.BOUND);
            assertThat(Stall.becomesTrue(stall::isClosed)).isTrue();
        }
    }

    private static List<Boolean> threadKinds() {
        return HAS_VIRTUAL_THREADS ? List.of(false, true) : List.of(false);
    }

    private static String cell(Client client, String column) throws IOException {
        List<String> page = Files.readAllLines(Path.of("../docs/http-clients.md"));
        return row(page, client.row).get(row(page, "client").indexOf(column));
    }

    private static List<String> row(List<String> page, String name) {
        return page.stream()
                .filter(line -> line.startsWith("| " + name + " |"))
                .map(line -> List.of(line.split(" ?\\| ?")))
                .findFirst()
                .orElseThrow();
    }
}
