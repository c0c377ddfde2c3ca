package dev.extrafun.once;

import dev.extrafun.store.StoreException;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The keys that one runner holds in one database, so that local callers wait without polling and re-entry is seen. */
final class HeldKeys {

    /** An id is a digest of the operation's name too, so all operations share the map. */
    private final Map<String, HeldKey> byId = new ConcurrentHashMap<>();

    @Nullable
    HeldKey find(String id) {
        return byId.get(id);
    }

    void add(String id, HeldKey held) {
        byId.put(id, held);
    }

    void remove(String id, HeldKey held) {
        byId.remove(id, held);
    }

    /** The keys that stay held for as long as this thread is blocked: by its bodies, and by its open transactions. */
    Set<String> idsHeldByThisThread() {
        return byId.entrySet().stream()
                .filter(held -> held.getValue().call.isOnThisThread())
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** Gives results that the store has not taken yet a last chance, unless it is still down. */
    void retryFailedWrites() {
        for (HeldKey held : byId.values()) {
            try {
                held.retryFailedWrite();
            } catch (StoreException e) {
                held.warn(e);
                return;
            }
        }
    }
}
