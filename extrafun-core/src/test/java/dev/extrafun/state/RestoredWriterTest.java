package dev.extrafun.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.memory.MemoryStore;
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

    private boolean register() {
        return Tally.registryOn(snapshots, OnConflict.FAIL).register("tally", 1, new Tally());
    }
}
