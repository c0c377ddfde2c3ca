package dev.extrafun.store.jdbc;

import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoredSnapshot;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** State has no tenant, so snapshots stay in the database that start-up restored them from, whoever stores them. */
final class RoutedSnapshots implements SnapshotStore {

    private final Routes routes;

    RoutedSnapshots(Routes routes) {
        this.routes = routes;
    }

    @Override
    public Optional<StoredSnapshot> current(SnapshotId id) {
        return chosen().current(id);
    }

    @Override
    public Optional<byte[]> previous(SnapshotId id) {
        return chosen().previous(id);
    }

    @Override
    public boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next) {
        return chosen().replace(id, expectedTag, next);
    }

    @Override
    public boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next) {
        return chosen().repair(id, expectedTag, next);
    }

    @Override
    public void keep(SnapshotId id, String label, byte[] content) {
        chosen().keep(id, label, content);
    }

    @Override
    public Map<String, byte[]> kept(SnapshotId id) {
        return chosen().kept(id);
    }

    @Override
    public Set<String> names(String instance) {
        return chosen().names(instance);
    }

    @Override
    public String locate(SnapshotId id) {
        return routes.unrouted.snapshots().locate(id);
    }

    private SnapshotStore chosen() {
        return routes.home().snapshots();
    }
}
