package dev.extrafun.state;

import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreSettings;

/** A small object with state, and the registry of the "application" that it lives in. */
class Tally implements Storable<Tally.State>, Restorable<Tally.State> {

    static final SnapshotId ID = new SnapshotId("default", "tally");
    static final JsonCodec CODEC = JsonCodec.create(StoreSettings.DEFAULT_MAX_VALUE_SIZE);

    record State(long count, String note) {}

    StateRegistry registry;
    long count;
    String note = "";

    static StateRegistry registryOn(SnapshotStore snapshots, OnConflict onConflict) {
        return new StateRegistry(() -> snapshots, CODEC, "default", onConflict);
    }

    static Tally start(SnapshotStore snapshots) {
        return new Tally().startOn(registryOn(snapshots, OnConflict.FAIL), 1);
    }

    final Tally startOn(StateRegistry registry, int version) {
        this.registry = registry;
        registry.register("tally", version, this);
        return this;
    }

    final Tally storeCounts(long... counts) {
        for (long next : counts) {
            count = next;
            registry.store("tally");
        }
        return this;
    }

    final StateStatus status() {
        return registry.status().get(0);
    }

    @Override
    public State store() {
        return new State(count, note);
    }

    @Override
    public void restore(State state) {
        count = state.count();
        note = state.note();
    }
}
