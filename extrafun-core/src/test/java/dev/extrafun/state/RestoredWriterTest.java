package dev.extrafun.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.store.memory.MemoryStore;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A writer that began from a snapshot, not from nothing. */
class RestoredWriterTest {

    private final SnapshotStore snapshots = new MemoryStore().snapshots();

    @Test
    void registerTellsWhetherThereWasASnapshot() {
        assertThat(register()).isFalse();
        Tally.start(snapshots).storeCounts(1);
        assertThat(register()).isTrue();
    }

    @Test
    void aLaterRevisionOfTheWriterThatItRestoredFromIsAConflict() {
        Tally old = Tally.start(snapshots).storeCounts(1);
        Tally replacement = Tally.start(snapshots);
        old.storeCounts(2);

        assertThatThrownBy(() -> replacement.storeCounts(3)).isInstanceOf(StateConflictException.class);
        assertThat(Tally.start(snapshots).count).isEqualTo(2);
    }

    @Test
    void aProcessRestoredFromACheckpointDoesNotOverwriteWhatItsTwinStoredSince() throws Exception {
        Tally restored = Tally.start(snapshots).storeCounts(1);
        restored.registry.renewWriterIds();
        // The twin, which went on under the id that the checkpoint holds.
        StoredSnapshot atCheckpoint = snapshots.current(Tally.ID).orElseThrow();
        String sharedId = Envelope.parse(atCheckpoint.content()).writer();
        byte[] newer = new Envelope(1, 2, sharedId, Instant.EPOCH, "{\"count\":2}".getBytes(UTF_8)).toBytes();
        assertThat(snapshots.replace(Tally.ID, atCheckpoint.tag(), StoredSnapshot.of(newer)))
                .isTrue();

        assertThatThrownBy(() -> restored.storeCounts(3)).isInstanceOf(StateConflictException.class);
        assertThat(Tally.start(snapshots).count).isEqualTo(2);
    }

    @Test
    void whatAWriterStoredUnderAnEarlierIdIsStillItsOwn() {
        Tally tally = Tally.start(snapshots).storeCounts(1);
        StoredSnapshot first = snapshots.current(Tally.ID).orElseThrow();
        tally.storeCounts(2).registry.renewWriterIds();
        // A failover goes back to the first snapshot.
        assertThat(snapshots.replace(
                        Tally.ID, snapshots.current(Tally.ID).orElseThrow().tag(), first))
                .isTrue();

        assertThat(tally.storeCounts(3).status().conflicts()).isZero();
        assertThat(Tally.start(snapshots).count).isEqualTo(3);
    }

    private boolean register() {
        return Tally.registryOn(snapshots, OnConflict.FAIL).register("tally", 1, new Tally());
    }
}
