package dev.extrafun.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every back end's {@link SnapshotStore} must do. */
public abstract class SnapshotStoreContract {

    public static final List<String> AWKWARD_NAMES = List.of(
            "stats",
            "Stats",
            "stats ",
            "státs",
            "",
            ".",
            "..",
            "../x",
            "/etc/x",
            "C:\\x",
            "con",
            "-rf",
            "a\0b",
            "a\nb",
            "'; DROP TABLE extrafun_snapshot; --",
            "\"",
            "%",
            "*",
            "{slot}",
            "a:current",
            "\ud800",
            "\ud801",
            "x".repeat(10_000),
            "x".repeat(10_000) + "y");

    protected static final SnapshotId ID = new SnapshotId("default", "stats");

    protected final String namespace = "test-" + UUID.randomUUID();
    protected SnapshotStore snapshots;

    /** Returns a store on the back end under test. Those with the same namespace share their data. */
    protected abstract Store open(StoreSettings settings);

    @BeforeEach
    void openSnapshots() {
        snapshots = open(StoreSettings.of(namespace)).snapshots();
    }

    @Test
    void startsEmpty() {
        assertThat(snapshots.current(ID)).isEmpty();
        assertThat(snapshots.previous(ID)).isEmpty();
        assertThat(snapshots.kept(ID)).isEmpty();
        assertThat(snapshots.names("default")).isEmpty();
    }

    @Test
    void replacingKeepsOnePredecessor() {
        assertThat(snapshots.replace(ID, null, snapshot("1"))).isTrue();
        assertThat(snapshots.previous(ID)).isEmpty();
        assertThat(snapshots.replace(ID, tag("1"), snapshot("2"))).isTrue();
        assertThat(snapshots.replace(ID, tag("2"), snapshot("3"))).isTrue();

        assertHolds("3", "2");
    }

    @Test
    void aWriteThatExpectsSomethingElseChangesNothing() {
        assertThat(snapshots.replace(ID, tag("0"), snapshot("x"))).isFalse();
        write("1", "2");

        assertThat(snapshots.replace(ID, null, snapshot("x"))).isFalse();
        assertThat(snapshots.replace(ID, tag("1"), snapshot("x"))).isFalse();
        assertThat(snapshots.repair(ID, tag("1"), snapshot("x"))).isFalse();
        assertHolds("2", "1");
    }

    @Test
    void repairingLeavesThePredecessor() {
        write("1", "2");

        assertThat(snapshots.repair(ID, tag("2"), snapshot("3"))).isTrue();
        assertHolds("3", "1");
    }

    @Test
    void keepsOneSnapshotPerLabel() {
        snapshots.keep(ID, "a", "1".getBytes(UTF_8));
        snapshots.keep(ID, "a", "2".getBytes(UTF_8));
        snapshots.keep(ID, "current", new byte[0]);

        assertThat(snapshots.kept(ID))
                .hasSize(2)
                .containsEntry("a", "2".getBytes(UTF_8))
                .containsEntry("current", new byte[0]);
        assertThat(snapshots.current(ID)).isEmpty();
        assertThat(snapshots.names("default")).isEmpty();
    }

    @Test
    void keepsAnyBytes() {
        byte[] content = new byte[3 << 20];
        new Random(1).nextBytes(content);

        snapshots.replace(ID, null, StoredSnapshot.of(content));

        assertThat(StoredSnapshot.of(snapshots.current(ID).orElseThrow().content())
                        .tag())
                .isEqualTo(StoredSnapshot.of(content).tag());
    }

    @Test
    void anyNameStaysPlainDataAndApartFromTheOthers() {
        for (String name : AWKWARD_NAMES) {
            assertThat(snapshots.replace(new SnapshotId("names", name), null, snapshot(name)))
                    .isTrue();
            assertThat(snapshots.replace(new SnapshotId(name, "instances"), null, snapshot(name)))
                    .isTrue();
            assertThat(open(StoreSettings.of(namespace + "/" + name))
                            .snapshots()
                            .replace(ID, null, snapshot(name)))
                    .isTrue();
            snapshots.keep(ID, name, new byte[1]);
        }

        for (String name : AWKWARD_NAMES) {
            assertThat(snapshots.current(new SnapshotId("names", name)).map(StoredSnapshot::tag))
                    .hasValue(tag(name));
        }
        assertThat(snapshots.names("names"))
                .containsExactlyInAnyOrderElementsOf(
                        AWKWARD_NAMES.stream().map(StoreNames::portable).toList());
        assertThat(snapshots.kept(ID)).hasSameSizeAs(AWKWARD_NAMES);
    }

    @Test
    void ofWritersWhoExpectTheSameSnapshotExactlyOneWins() throws Exception {
        int writers = 6;
        CyclicBarrier together = new CyclicBarrier(writers);
        ExecutorService threads = Executors.newFixedThreadPool(writers);
        try {
            for (int round = 0; round < 10; round++) {
                String expected = snapshots.current(ID).map(StoredSnapshot::tag).orElse(null);
                Callable<String> writer = () -> {
                    SnapshotStore own = open(StoreSettings.of(namespace)).snapshots();
                    StoredSnapshot next = snapshot(UUID.randomUUID().toString());
                    together.await(60, TimeUnit.SECONDS);
                    return own.replace(ID, expected, next) ? next.tag() : null;
                };
                List<String> outcomes = new ArrayList<>();
                for (Future<String> outcome : threads.invokeAll(Collections.nCopies(writers, writer))) {
                    outcomes.add(outcome.get());
                }
                assertThat(outcomes)
                        .filteredOn(tag -> tag != null)
                        .containsExactly(snapshots.current(ID).orElseThrow().tag());
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void worksOnAnInterruptedThreadAndLeavesItInterrupted() {
        Thread.currentThread().interrupt();
        try {
            write("1", "2");
            snapshots.keep(ID, "a", new byte[1]);
            assertHolds("2", "1");
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            Thread.interrupted();
        }
    }

    protected final void write(String... contents) {
        for (String content : contents) {
            String expected = snapshots.current(ID).map(StoredSnapshot::tag).orElse(null);
            assertThat(snapshots.replace(ID, expected, snapshot(content))).isTrue();
        }
    }

    /** Looks through a store opened afresh, as after a restart. */
    protected final void assertHolds(String current, String previous) {
        SnapshotStore reopened = open(StoreSettings.of(namespace)).snapshots();
        StoredSnapshot found = reopened.current(ID).orElseThrow();
        assertThat(found.content()).asString(UTF_8).isEqualTo(current);
        assertThat(found.tag()).isEqualTo(tag(current));
        assertThat(reopened.previous(ID).orElseThrow()).asString(UTF_8).isEqualTo(previous);
    }

    protected static StoredSnapshot snapshot(String content) {
        return StoredSnapshot.of(content.getBytes(UTF_8));
    }

    protected static String tag(String content) {
        return snapshot(content).tag();
    }
}
