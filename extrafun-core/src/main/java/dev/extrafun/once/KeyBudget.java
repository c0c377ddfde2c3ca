package dev.extrafun.once;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** Keeps the keys that all operations of a runner hold in memory within {@code max-keys}. */
final class KeyBudget {

    private final long maxKeys;
    private final AtomicLong used = new AtomicLong();
    private final Queue<MemoryOperation<?>> expiring = new ConcurrentLinkedQueue<>();

    KeyBudget(long maxKeys) {
        this.maxKeys = maxKeys;
    }

    /** A call without a key is free: there is one per operation, and a full memory should not stop it. */
    boolean take(Object key) {
        return key == CanonicalForm.NONE || used.getAndUpdate(now -> Math.min(now + 1, maxKeys)) < maxKeys;
    }

    void giveBack(Object key) {
        if (key != CanonicalForm.NONE) {
            used.decrementAndGet();
        }
    }

    void addExpiring(MemoryOperation<?> operation) {
        expiring.add(operation);
    }

    void purge(int limitPerOperation) {
        expiring.forEach(operation -> operation.purge(limitPerOperation));
    }

    /** Makes room by dropping expired keys, or refuses. */
    void requireRoom(String name) {
        purge(MemoryOperation.PURGE_BATCH);
        if (used.get() >= maxKeys) {
            throw new IllegalStateException(OperationNames.quote(name) + " cannot take a new key: " + maxKeys
                    + " keys are held in memory, and forgetting one could repeat its work."
                    + " Set a ttl so that old keys expire, make the operation durable, or raise max-keys");
        }
    }
}
