package dev.extrafun.store.memory;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;

/** A store on the heap, for tests. Each one is separate; hand the same one to two contexts to imitate a restart. */
public final class MemoryStore implements Store {

    private final SnapshotStore snapshots = new MemorySnapshots();
    private final ClaimStore claims = new MemoryClaims();

    /** Creates an empty store. */
    public MemoryStore() {}

    @Override
    public SnapshotStore snapshots() {
        return snapshots;
    }

    @Override
    public ClaimStore claims() {
        return claims;
    }

    @Override
    public String describe() {
        return "memory, shared with nobody and lost when the application stops";
    }
}
