package dev.extrafun.store.memory;

import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

class MemorySnapshotsTest extends SnapshotStoreContract {

    private final Map<String, Store> byNamespace = new ConcurrentHashMap<>();

    @Override
    protected Store open(StoreSettings settings) {
        return byNamespace.computeIfAbsent(settings.namespace(), unused -> new MemoryStore());
    }
}
