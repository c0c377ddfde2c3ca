package dev.extrafun.store.file;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoredSnapshot;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One directory per state. Files are only ever replaced by a rename, so readers need no lock. */
final class FileSnapshots implements SnapshotStore {

    private static final String CURRENT = "current.json";
    private static final String PREVIOUS = "previous.json";
    private static final String KEPT_PREFIX = "kept-";
    private static final String KEPT_SUFFIX = ".json";

    private final Path root;
    private final long maxFileSize;

    FileSnapshots(Path root, long maxValueSize) {
        this.root = root;
        // Room for the envelope, and for an editor that indents the file or saves it as UTF-16.
        this.maxFileSize = 2 * maxValueSize + (64 << 10);
    }

    @Override
    public Optional<StoredSnapshot> current(SnapshotId id) {
        return read(id, CURRENT).map(StoredSnapshot::of);
    }

    @Override
    public Optional<byte[]> previous(SnapshotId id) {
        return read(id, PREVIOUS);
    }

    @Override
    public boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next) {
        return swap(id, expectedTag, next, true);
    }

    @Override
    public boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next) {
        return swap(id, expectedTag, next, false);
    }

    @Override
    public void keep(SnapshotId id, String label, byte[] content) {
        write(id, () -> {
            DurableFiles.write(directory(id).resolve(KEPT_PREFIX + StoreNames.portable(label) + KEPT_SUFFIX), content);
            return true;
        });
    }

    @Override
    public Map<String, byte[]> kept(SnapshotId id) {
        Map<String, byte[]> kept = new HashMap<>();
        for (String file : list(directory(id), KEPT_PREFIX + "*" + KEPT_SUFFIX)) {
            String label = file.substring(KEPT_PREFIX.length(), file.length() - KEPT_SUFFIX.length());
            read(id, file).ifPresent(content -> kept.put(label, content));
        }
        return kept;
    }

    @Override
    public Set<String> names(String instance) {
        Path directory = root.resolve(StoreNames.portable(instance));
        return list(directory, "*").stream()
                .filter(name -> Files.exists(directory.resolve(name).resolve(CURRENT)))
                .collect(Collectors.toSet());
    }

    @Override
    public String locate(SnapshotId id) {
        return directory(id).toString();
    }

    private boolean swap(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next, boolean keepDisplaced) {
        Path file = directory(id).resolve(CURRENT);
        return write(id, () -> {
            StoredSnapshot displaced =
                    DurableFiles.read(file, maxFileSize).map(StoredSnapshot::of).orElse(null);
            if (!Objects.equals(expectedTag, displaced == null ? null : displaced.tag())) {
                return false;
            }
            // Staged first, so that a full disk leaves the predecessor as well as the current snapshot.
            Path staged = DurableFiles.stage(file, next.content());
            try {
                if (keepDisplaced && displaced != null) {
                    copyToPrevious(file, displaced.content());
                }
                DurableFiles.commit(staged, file);
                return true;
            } catch (IOException e) {
                DurableFiles.discard(staged, e);
                throw e;
            }
        });
    }

    // Renaming would leave a moment without a current snapshot. A hard link needs neither space nor a sync.
    private static void copyToPrevious(Path current, byte[] content) throws IOException {
        Path previous = current.resolveSibling(PREVIOUS);
        Path staged = DurableFiles.vacantSibling(previous);
        try {
            Files.createLink(staged, current);
        } catch (IOException | UnsupportedOperationException noHardLinks) {
            staged = DurableFiles.stage(previous, content);
        }
        DurableFiles.rename(staged, previous);
    }

    private Optional<byte[]> read(SnapshotId id, String name) {
        Path directory = directory(id);
        return DurableFiles.operate(
                "read a snapshot", directory, () -> DurableFiles.read(directory.resolve(name), maxFileSize));
    }

    private boolean write(SnapshotId id, ThrowingSupplier<Boolean, IOException> work) {
        Path directory = directory(id);
        return DurableFiles.operate(
                "write a snapshot", directory, () -> DirectoryLock.holding(directory, DirectoryLock.MAX_WAIT, work));
    }

    private static List<String> list(Path directory, String glob) {
        return DurableFiles.operate("list the snapshots", directory, () -> {
            List<String> names = new ArrayList<>();
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, glob)) {
                entries.forEach(entry -> names.add(String.valueOf(entry.getFileName())));
            } catch (NoSuchFileException nothingStoredYet) {
                return List.of();
            } catch (DirectoryIteratorException e) {
                throw e.getCause();
            }
            return names;
        });
    }

    private Path directory(SnapshotId id) {
        return root.resolve(StoreNames.portable(id.instance())).resolve(StoreNames.portable(id.name()));
    }
}
