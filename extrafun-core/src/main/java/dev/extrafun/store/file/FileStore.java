package dev.extrafun.store.file;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoreSettings;
import java.nio.file.Path;

/**
 * A store in a directory of a local disk, shared by the processes of one host and by the contexts of one process. What
 * it creates is readable by the owner only. Network file systems are not supported.
 */
public final class FileStore implements Store {

    private final Path root;
    private final SnapshotStore snapshots;
    private final ClaimStore claims;

    /** Creates a store under {@code directory}, which is made at the first write if it does not exist. */
    public FileStore(Path directory, StoreSettings settings) {
        this.root = directory.toAbsolutePath().resolve(StoreNames.portable(settings.namespace()));
        this.snapshots = new FileSnapshots(root.resolve("state"), settings.maxValueSize());
        this.claims = new FileClaims(root.resolve("once"), settings.maxValueSize());
    }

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
        return "files in " + root + ", shared by the processes of this host only";
    }
}
