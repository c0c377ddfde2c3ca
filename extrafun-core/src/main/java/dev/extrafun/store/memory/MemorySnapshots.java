package dev.extrafun.store.memory;

import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoredSnapshot;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

final class MemorySnapshots implements SnapshotStore {

    private final Map<SnapshotId, StoredSnapshot> current = new HashMap<>();
    private final Map<SnapshotId, byte[]> previous = new HashMap<>();
    private final Map<SnapshotId, Map<String, byte[]>> kept = new HashMap<>();

    @Override
    public synchronized Optional<StoredSnapshot> current(SnapshotId id) {
        return Optional.ofNullable(current.get(id));
    }

    @Override
    public synchronized Optional<byte[]> previous(SnapshotId id) {
        return Optional.ofNullable(previous.get(id));
    }

    @Override
    public synchronized boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next) {
        if (!hasTag(id, expectedTag)) {
            return false;
        }
        StoredSnapshot displaced = current.put(id, next);
        if (displaced != null) {
            previous.put(id, displaced.content());
        }
        return true;
    }

    @Override
    public synchronized boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next) {
        if (!hasTag(id, expectedTag)) {
            return false;
        }
        current.put(id, next);
        return true;
    }

    @Override
    public synchronized void keep(SnapshotId id, String label, byte[] content) {
        kept.computeIfAbsent(id, unused -> new HashMap<>()).put(StoreNames.portable(label), content);
    }

    @Override
    public synchronized Map<String, byte[]> kept(SnapshotId id) {
        return Map.copyOf(kept.getOrDefault(id, Map.of()));
    }

    @Override
    public synchronized Set<String> names(String instance) {
        return current.keySet().stream()
                .filter(id -> id.instance().equals(instance))
                .map(id -> StoreNames.portable(id.name()))
                .collect(Collectors.toSet());
    }

    @Override
    public String locate(SnapshotId id) {
        return "memory";
    }

    private boolean hasTag(SnapshotId id, @Nullable String tag) {
        return Objects.equals(tag, current(id).map(StoredSnapshot::tag).orElse(null));
    }
}
