package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.Warnings;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Snapshots in format 2, and what becomes of a state that would not come back as it is. */
class StoredValuesTest {

    private static final SnapshotId ID = new SnapshotId("default", "kept");

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final SnapshotStore snapshots = new MemoryStore().snapshots();

    record Slot(String shelf, int row) {}

    record Shelves(Map<Slot, Integer> counts) {}

    record Hits(Map<String, Long> byPage) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record Renamed(Map<String, Long> byPath) {}

    static class Keeper<S> implements Storable<S>, Restorable<S> {
        S state;

        @Override
        public S store() {
            return state;
        }

        @Override
        public void restore(S restored) {
            state = restored;
        }
    }

    @Test
    void theFrozenSnapshotInFormat2OpensAndIsWrittenAgainByteForByte() throws Exception {
        byte[] frozen;
        try (InputStream in = getClass().getResourceAsStream("/fixtures/state/snapshot-2.json")) {
            frozen = in.readAllBytes();
        }
        snapshots.replace(ID, null, StoredSnapshot.of(frozen));
        Keeper<Shelves> keeper = new Keeper<>() {};

        start(keeper, true).storeAll();

        assertThat(keeper.state).isEqualTo(new Shelves(Map.of(new Slot("a", 2), 3)));
        assertThat(Envelope.parse(frozen).toBytes()).isEqualTo(frozen);
        assertThat(Envelope.parse(current().getBytes(UTF_8)).state())
                .isEqualTo(Envelope.parse(frozen).state());
        assertThat(current()).startsWith("{\"format\":2,\"version\":1,\"revision\":8,");
    }

    @Test
    void aMigrationReadsFormat2() {
        Keeper<Shelves> old = new Keeper<>() {};
        old.state = new Shelves(Map.of(new Slot("a", 2), 3));
        start(old, true).storeAll();
        Keeper<Integer> total = new Keeper<>() {
            @Override
            public Integer migrate(Snapshot snapshot) {
                return snapshot.as(Shelves.class).counts().get(new Slot("a", 2));
            }
        };
        StateRegistry registry = registry(true);

        registry.register("kept", 2, total);
        registry.storeAll();

        assertThat(total.state).isEqualTo(3);
        assertThat(current()).startsWith("{\"format\":1,");
    }

    @Test
    void aLostKindIsReportedOnceAndStored() {
        Keeper<Hits> keeper = new Keeper<>() {};
        keeper.state = new Hits(new ConcurrentHashMap<>());
        StateRegistry registry = start(keeper, false);

        for (String page : List.of("/a", "/b", "/c")) {
            keeper.state.byPage().put(page, 1L);
            registry.storeAll();
        }

        assertThat(warnings.messages)
                .singleElement()
                .asString()
                .contains("'kept'", "Hits.byPage", "ConcurrentMap")
                .doesNotContain("/a");
        assertThat(current()).contains("/c");
    }

    @Test
    void inStrictModeTheStoreFailsAndTheSnapshotStays() {
        Keeper<Hits> keeper = new Keeper<>() {};
        keeper.state = new Hits(Map.of("/a", 1L));
        StateRegistry registry = start(keeper, true);
        registry.storeAll();
        String before = current();
        keeper.state = new Hits(new ConcurrentHashMap<>());

        for (int i = 0; i < 2; i++) {
            assertThatThrownBy(registry::storeAll)
                    .isInstanceOf(StateException.class)
                    .hasMessageContaining("Hits.byPage");
        }
        assertThat(current()).isEqualTo(before);
    }

    @Test
    void aFieldThatARestoreDropsIsReported() {
        Keeper<Hits> old = new Keeper<>() {};
        old.state = new Hits(Map.of("/a", 1L));
        start(old, true).storeAll();
        String before = current();
        StateRegistry strict = registry(true);

        assertThatThrownBy(() -> strict.register("kept", 1, new Keeper<Renamed>() {}))
                .isInstanceOf(StateException.class)
                .hasMessageContainingAll("Renamed.byPage", "ignoreUnknown");
        strict.storeAll();
        assertThat(current()).isEqualTo(before);

        start(new Keeper<Renamed>() {}, false);
        assertThat(warnings.messages).singleElement().asString().contains("Renamed.byPage");
    }

    private StateRegistry start(Keeper<?> keeper, boolean strict) {
        StateRegistry registry = registry(strict);
        registry.register("kept", 1, keeper);
        return registry;
    }

    private StateRegistry registry(boolean strict) {
        return new StateRegistry(() -> snapshots, Tally.CODEC, "default", OnConflict.FAIL, strict);
    }

    private String current() {
        return new String(snapshots.current(ID).orElseThrow().content(), UTF_8);
    }
}
