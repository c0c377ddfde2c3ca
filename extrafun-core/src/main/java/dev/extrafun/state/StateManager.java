package dev.extrafun.state;

/**
 * Stores and restores state on demand. Its methods work on the calling thread and outside the caller's transaction,
 * and may be called from any thread, also with the bean's own lock held. They throw {@link
 * dev.extrafun.store.StoreException} when the store fails.
 */
public interface StateManager {

    /**
     * Stores one state, changed or not. Once this has returned, every change made before the call survives a crash.
     *
     * @throws IllegalArgumentException if no {@link Storable} has that name
     * @throws StateConflictException if another writer has stored it in the meantime
     * @throws StateException if the object fails to give its state, or the state cannot be stored as JSON
     */
    void store(String name);

    /** Stores every state, each on its own. If some fail, the others are stored, and then the first failure is thrown. */
    void storeAll();

    /**
     * Replaces an object's state with the latest snapshot, whoever wrote it. That also ends a conflict.
     *
     * @return false, leaving the object alone, if there is no snapshot
     * @throws IllegalArgumentException if no {@link Restorable} has that name
     * @throws StateException if the snapshot cannot be used
     */
    boolean restore(String name);
}
