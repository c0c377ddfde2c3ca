package dev.extrafun.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.Callers.Gate;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nobody here ever runs out of {@code max-wait}, so a deadlock that is not found fails its test. */
class DeadlockCheckTest {

    private final String name = UUID.randomUUID().toString();
    private final List<OnceRunner> runners = new ArrayList<>();

    @TempDir
    Path directory;

    @AfterEach
    void closeRunners() {
        runners.forEach(OnceRunner::close);
    }

    @Test
    void inOneProcess() throws Exception {
        OnceOperation<String> only = newNode(new MemoryStore());

        assertOneGivesWay(List.of(only, only));
    }

    @Test
    void amongThreeNodes() throws Exception {
        Store store = new MemoryStore();

        assertOneGivesWay(List.of(newNode(store), newNode(store), newNode(store)));
    }

    @Test
    void onFiles() throws Exception {
        assertOneOfTwoNodesGivesWay(directory.toString());

        assertThat(notices()).isEmpty();
    }

    @Test
    void onH2() throws Exception {
        assertOneOfTwoNodesGivesWay("jdbc:h2:mem:" + name);
    }

    @Test
    @Tag("server")
    void onPostgres() throws Exception {
        assertOneOfTwoNodesGivesWay(TestServers.postgres().url());
    }

    @Test
    @Tag("server")
    void onRedis() throws Exception {
        assertOneOfTwoNodesGivesWay(Backend.redisAt(TestServers.redis()));
    }

    @Test
    void transactionsWithMoreKeysThanOneCheckPosts() throws Exception {
        Store store = new MemoryStore();
        List<OnceOperation<String>> nodes = List.of(newNode(store), newNode(store));
        CyclicBarrier allHold = new CyclicBarrier(2);

        List<String> outcomes = race(2, i -> () -> {
            ManualTransaction transaction = ManualTransaction.begin();
            for (int key = 0; key < 120; key++) {
                nodes.get(i).call(List.of(i, key), () -> "held");
            }
            allHold.await(Callers.PATIENCE.toSeconds(), SECONDS);
            try {
                return nodes.get(i).call(List.of(1 - i, 77), () -> "got through");
            } catch (OnceInProgressException e) {
                return "gave way";
            } finally {
                transaction.rollBack();
            }
        });

        assertThat(outcomes).containsExactlyInAnyOrder("got through", "gave way");
    }

    @Test
    void aChainOfWaitersIsNoCircle() throws Exception {
        Store store = Backend.open(directory.toString()).store();
        List<OnceOperation<String>> nodes = List.of(newNode(store), newNode(store), newNode(store));
        Gate gate = new Gate();
        Future<String> head = gate.enter(() -> nodes.get(0).call(0, () -> gate.holdThenReturn("head")));
        Gate second = new Gate();
        Future<String> middle = second.enter(() ->
                nodes.get(1).call(1, () -> nodes.get(1).call(second.holdThenReturn(0), () -> "not run")));
        second.open();
        Future<String> tail =
                start(() -> nodes.get(2).call(2, () -> nodes.get(2).call(1, () -> "not run")));
        until(() -> notices().size() >= 2);

        gate.open();

        assertThat(List.of(resultOf(head), resultOf(middle), resultOf(tail))).containsOnly("head");
        assertThat(notices()).isEmpty();
    }

    private void assertOneOfTwoNodesGivesWay(String location) throws Exception {
        try (Backend backend = Backend.open(location)) {
            assertOneGivesWay(List.of(newNode(backend.store()), newNode(backend.store())));
        }
    }

    /** Each caller holds its own key, and asks for that of the next. */
    private static void assertOneGivesWay(List<OnceOperation<String>> callers) throws Exception {
        CyclicBarrier allHold = new CyclicBarrier(callers.size());

        List<String> outcomes = race(callers.size(), i -> () -> {
            try {
                return callers.get(i).call(i, () -> {
                    allHold.await(Callers.PATIENCE.toSeconds(), SECONDS);
                    return callers.get(i).call((i + 1) % callers.size(), () -> "got through");
                });
            } catch (OnceInProgressException e) {
                assertThat(e).hasMessageContaining("deadlock");
                return "gave way";
            }
        });

        assertThat(outcomes).containsOnlyOnce("gave way").containsOnly("gave way", "got through");
    }

    private OnceOperation<String> newNode(Store store) {
        OnceRunner runner = OnceRunner.builder()
                .store(() -> store)
                .transactions(ManualTransaction::current)
                .maxWait(Duration.ofHours(1))
                .build();
        runners.add(runner);
        return runner.operation(name).durable(String.class);
    }

    private List<String> notices() throws IOException {
        Path notices = directory.resolve("once-test/once/extrafun-waits");
        if (!Files.exists(notices)) {
            return List.of();
        }
        try (Stream<Path> shards = Files.list(notices)) {
            return shards.flatMap(shard -> Stream.of(shard.toFile().list()))
                    .filter(file -> !file.contains("."))
                    .toList();
        }
    }
}
