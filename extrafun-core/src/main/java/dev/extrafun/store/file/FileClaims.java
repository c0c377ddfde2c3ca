package dev.extrafun.store.file;

import static dev.extrafun.store.file.DirectoryLock.MAX_WAIT;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One file per key, in 256 directories per operation, each with its own lock. Files are only ever replaced by a rename,
 * so a repeat reads without a lock. The store's clock is the host's.
 */
final class FileClaims implements ClaimStore {

    private final Path root;
    private final ExpiryIndex expiries;
    private final long maxFileSize;

    FileClaims(Path root, long maxValueSize) {
        this.root = root;
        // No operation's directory has a dot in its name.
        this.expiries = new ExpiryIndex(root.resolve(".expiry"));
        this.maxFileSize = maxValueSize + ClaimFile.MAX_HEADER_SIZE;
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        Slot slot = slotOf(claim.key());
        return DurableFiles.operate("claim a key", root, () -> {
            Answer obstacle = obstacle(slot.read(), claim);
            return obstacle != null ? obstacle : slot.locked(MAX_WAIT, () -> acquire(slot, claim));
        });
    }

    @Override
    public boolean renew(Claim claim) {
        // A renewal that waits for a good part of the lease had better fail, and be tried again.
        Duration maxWait = Collections.min(List.of(claim.lease().dividedBy(3), MAX_WAIT));
        return change("renew a lease", claim.key(), maxWait, (slot, found) -> {
            return found.isRunningFor(claim) && slot.replace(found, ClaimFile.running(claim, now()));
        });
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return change("record a result", claim.key(), MAX_WAIT, (slot, found) -> {
            return found.owner().equals(claim.owner())
                    && slot.replace(found, found.isDone() ? found : ClaimFile.done(claim, result, now()));
        });
    }

    @Override
    public boolean release(Claim claim) {
        return change(
                "free a key", claim.key(), MAX_WAIT, (slot, found) -> found.isRunningFor(claim) && slot.delete(found));
    }

    @Override
    public boolean forget(Key key) {
        return change("forget a key", key, MAX_WAIT, (slot, found) -> {
            return !found.isLeased(now()) && !found.isExpired(now()) && slot.delete(found);
        });
    }

    @Override
    public int purge(int limit) {
        return DurableFiles.operate("purge expired results", root, () -> {
            int purged = 0;
            while (purged < limit) {
                List<ExpiryIndex.Entry> due = expiries.due(now(), limit - purged);
                if (due.isEmpty()) {
                    break;
                }
                for (ExpiryIndex.Entry entry : due) {
                    Slot slot = new Slot(entry.name(), entry.id());
                    purged += slot.locked(MAX_WAIT, () -> purge(slot, entry)) ? 1 : 0;
                }
            }
            return purged;
        });
    }

    private boolean purge(Slot slot, ExpiryIndex.Entry entry) throws IOException {
        boolean expired;
        try {
            ClaimFile found = slot.read();
            expired = found != null && found.isExpired(now());
        } catch (StoreException unreadable) {
            // It stays, to be reported to whoever asks for its key, and does not hold up the others.
            expired = false;
        }
        // Not synced: an expired record that a power cut brings back is still expired.
        if (expired) {
            DurableFiles.delete(slot.file);
        }
        expiries.remove(entry);
        return expired;
    }

    private static Answer acquire(Slot slot, Claim claim) throws IOException {
        ClaimFile found = slot.read();
        Answer obstacle = obstacle(found, claim);
        if (obstacle != null) {
            return obstacle;
        }
        slot.replace(found, ClaimFile.running(claim, now()));
        return new Acquired();
    }

    /** What keeps {@code claim} from the key, or null. */
    private static @Nullable Answer obstacle(@Nullable ClaimFile found, Claim claim) {
        long now = now();
        if (found == null || found.isExpired(now) || found.isRunningFor(claim)) {
            return null;
        }
        if (found.isDone()) {
            return new Done(found.fingerprint(), found.result());
        }
        return found.isLeased(now) || !claim.matches(found.fingerprint()) ? new Busy(found.fingerprint(), true) : null;
    }

    /** Applies {@code change} to an existing record. For an absent one, not even a directory is made. */
    private boolean change(String action, Key key, Duration maxWait, Change change) {
        Slot slot = slotOf(key);
        return DurableFiles.operate(
                action,
                root,
                () -> !Files.notExists(slot.file)
                        && slot.locked(maxWait, () -> {
                            ClaimFile found = slot.read();
                            return found != null && change.apply(slot, found);
                        }));
    }

    private Slot slotOf(Key key) {
        return new Slot(StoreNames.portable(key.name()), key.id());
    }

    private static long now() {
        return System.currentTimeMillis();
    }

    private interface Change {
        boolean apply(Slot slot, ClaimFile found) throws IOException;
    }

    /** The place of one key. Its changes return true, to end a chain of conditions. */
    private final class Slot {

        private final String name;
        private final String id;
        private final Path directory;
        private final Path file;

        Slot(String name, String id) {
            this.name = name;
            this.id = id;
            this.directory = root.resolve(name).resolve(id.substring(0, 2));
            this.file = directory.resolve(id);
        }

        <T> T locked(Duration maxWait, ThrowingSupplier<T, IOException> work) throws IOException {
            return DirectoryLock.holding(directory, maxWait, work);
        }

        @Nullable
        ClaimFile read() throws IOException {
            return DurableFiles.read(file, maxFileSize)
                    .map(content -> ClaimFile.parse(content, file))
                    .orElse(null);
        }

        boolean replace(@Nullable ClaimFile old, ClaimFile next) throws IOException {
            if (next.expiresAt() != null) {
                expiries.add(new ExpiryIndex.Entry(next.expiresAt(), name, id));
            }
            DurableFiles.write(file, next.toBytes());
            if (old != null && !Objects.equals(old.expiresAt(), next.expiresAt())) {
                unindex(old);
            }
            return true;
        }

        boolean delete(ClaimFile old) throws IOException {
            DurableFiles.delete(file);
            DurableFiles.syncParent(file);
            unindex(old);
            return true;
        }

        private void unindex(ClaimFile old) throws IOException {
            if (old.expiresAt() != null) {
                expiries.remove(new ExpiryIndex.Entry(old.expiresAt(), name, id));
            }
        }
    }
}
