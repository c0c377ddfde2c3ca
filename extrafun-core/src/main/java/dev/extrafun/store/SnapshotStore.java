package dev.extrafun.store;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps, for each state, the current snapshot, its predecessor and any that were set aside.
 *
 * <p>Every write is atomic, and durable when it returns. No operation takes part in the caller's transaction, or is
 * stopped by a pending interrupt. All but {@link #locate} throw {@link StoreException} when the back end fails.
 */
public interface SnapshotStore {

    /** Reads the current snapshot. */
    Optional<StoredSnapshot> current(SnapshotId id);

    /** Reads the snapshot that the last {@link #replace} displaced. */
    Optional<byte[]> previous(SnapshotId id);

    /**
     * Makes {@code next} current, and the current snapshot, if there is one, its predecessor.
     *
     * @param expectedTag the tag of the current snapshot, or null if there should be none
     * @return false, having changed nothing, if the current snapshot is not the expected one
     */
    boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next);

    /** Does what {@link #replace} does, but drops the current snapshot and leaves the predecessor as it is. */
    boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next);

    /** Sets a snapshot aside until someone deletes it, in place of any that has the same label. */
    void keep(SnapshotId id, String label, byte[] content);

    /** Reads all that was set aside for a state, by the {@linkplain StoreNames#portable portable} form of the label. */
    Map<String, byte[]> kept(SnapshotId id);

    /** Lists an instance's states that have a current snapshot, in {@linkplain StoreNames#portable portable} form. */
    Set<String> names(String instance);

    /** Tells a person where the snapshots of a state are. */
    String locate(SnapshotId id);
}
