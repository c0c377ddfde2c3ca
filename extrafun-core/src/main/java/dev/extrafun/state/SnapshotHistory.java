package dev.extrafun.state;

import dev.extrafun.state.Envelope.UnreadableException;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoredSnapshot;
import java.lang.System.Logger.Level;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One writer's view of the snapshots of one state: revisions, damage and conflicts. Callers take turns. */
final class SnapshotHistory {

    private static final System.Logger LOG = System.getLogger(StateManager.class.getName());
    private static final int MAX_ATTEMPTS = 100;

    /** The best snapshot there is. Without a tag, it is the predecessor of one that is damaged or missing. */
    record Found(Envelope envelope, @Nullable String tag) {}

    /** The last snapshot that this writer wrote or adopted. */
    record Position(long revision, @Nullable Instant storedAt) {}

    private final SnapshotStore store;
    private final SnapshotId id;
    private final OnConflict onConflict;
    private final Runnable conflictListener;
    private final WriterIds writerIds = new WriterIds();

    private volatile Position position = new Position(0, null);
    private @Nullable String expectedTag;
    private @Nullable String adoptedIdentity;

    SnapshotHistory(SnapshotStore store, SnapshotId id, OnConflict onConflict, Runnable conflictListener) {
        this.store = store;
        this.id = id;
        this.onConflict = onConflict;
        this.conflictListener = conflictListener;
    }

    /** Safe to call from any thread, also during a write. */
    Position position() {
        return position;
    }

    /** Makes the next write use a new writer id. Safe to call from any thread, also during a write. */
    void renewWriterId() {
        writerIds.retireCurrent();
    }

    /** Reads without changing anything, here or in the store, so it may be called at any time. */
    Optional<Found> read() {
        StoredSnapshot current = store.current(id).orElse(null);
        String flaw = "is missing";
        if (current != null) {
            try {
                return Optional.of(new Found(parse(current.content()), current.tag()));
            } catch (UnreadableException damage) {
                flaw = String.valueOf(damage.getMessage());
            }
        }
        Optional<byte[]> previous = store.previous(id);
        if (previous.isEmpty()) {
            if (current == null) {
                return Optional.empty();
            }
            throw noGoodSnapshot(flaw + ", and it has no predecessor");
        }
        try {
            Envelope predecessor = parse(previous.get());
            LOG.log(
                    Level.WARNING,
                    "The latest snapshot of " + describe() + " " + flaw + ". Restoring its predecessor, revision "
                            + predecessor.revision() + " of " + predecessor.storedAt() + "; later changes are lost.");
            return Optional.of(new Found(predecessor, null));
        } catch (UnreadableException damage) {
            throw noGoodSnapshot(flaw + ", and its predecessor " + damage.getMessage());
        }
    }

    /** Makes a snapshot the one that the next write follows. */
    void adopt(Found found) {
        Envelope envelope = found.envelope();
        expectedTag = found.tag();
        adoptedIdentity = envelope.identity();
        // The number of a snapshot that was lost is not used again.
        position = new Position(envelope.revision() + (found.tag() == null ? 1 : 0), envelope.storedAt());
    }

    /** Sets a snapshot aside that is about to be migrated, so that the release can be rolled back. */
    void keepBeforeMigration(Envelope old) {
        store.keep(id, "version-" + old.version(), old.toBytes());
    }

    boolean exists() {
        return store.names(id.instance()).contains(StoreNames.portable(id.name()));
    }

    void write(int version, byte[] state) {
        long revision = position.revision();
        String tag = expectedTag;
        String damagedTag = null;
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
            String writer = writerIds.idFor(revision + 1);
            StoredSnapshot next = StoredSnapshot.of(new Envelope(version, revision + 1, writer, now, state).toBytes());
            if (damagedTag != null ? store.repair(id, damagedTag, next) : store.replace(id, tag, next)) {
                expectedTag = next.tag();
                position = new Position(revision + 1, now);
                return;
            }
            StoredSnapshot actual = store.current(id).orElse(null);
            tag = actual == null ? null : actual.tag();
            damagedTag = null;
            if (actual == null) {
                LOG.log(Level.WARNING, "The snapshot of " + describe() + " has disappeared. Writing a new one.");
                continue;
            }
            try {
                Envelope theirs = Envelope.parse(actual.content());
                settle(theirs, actual, next, writer);
                revision = Math.max(revision, theirs.revision());
            } catch (UnreadableException unreadable) {
                setAside(unreadable, actual, next, writer);
                damagedTag = actual.tag();
            }
        }
        throw new StateConflictException(
                "Other writers replaced the snapshot of " + describe() + " " + MAX_ATTEMPTS + " times in a row.");
    }

    String describe() {
        return "state " + MessageText.quote(id.name()) + " (in " + store.locate(id) + ")";
    }

    /** Returns if the unexpected snapshot may be replaced. */
    private void settle(Envelope theirs, StoredSnapshot actual, StoredSnapshot ours, String writer) {
        // A snapshot that we wrote or restored is no conflict. It is unexpected when the answer to a write was lost,
        // an editor saved the file, or a failover went back in time.
        if (writerIds.wrote(theirs.writer(), theirs.revision())
                || theirs.identity().equals(adoptedIdentity)) {
            return;
        }
        conflictListener.run();
        String loser = "conflict-" + (onConflict == OnConflict.FAIL ? writer : theirs.writer());
        store.keep(id, loser, (onConflict == OnConflict.FAIL ? ours : actual).content());
        String conflict = "Another writer stored revision " + theirs.revision() + " of " + describe() + " at "
                + theirs.storedAt() + ", while this one had revision " + position.revision() + ". ";
        if (onConflict == OnConflict.FAIL) {
            throw new StateConflictException(conflict + "This writer's snapshot is set aside as kept-" + loser + ".");
        }
        LOG.log(Level.WARNING, conflict + "That snapshot is overwritten, and set aside as kept-" + loser + ".");
    }

    /** Returns if the unreadable snapshot may be dropped. */
    private void setAside(UnreadableException unreadable, StoredSnapshot actual, StoredSnapshot ours, String writer) {
        if (unreadable.newerFormat) {
            conflictListener.run();
            store.keep(id, "conflict-" + writer, ours.content());
            throw newerFormat(unreadable);
        }
        byte[] content = actual.content();
        String label = "damaged-" + Envelope.sha256(content, content.length).substring(0, 16);
        store.keep(id, label, content);
        LOG.log(Level.WARNING, "The damaged snapshot of " + describe() + " is set aside as kept-" + label + ".");
    }

    private Envelope parse(byte[] content) throws UnreadableException {
        try {
            return Envelope.parse(content);
        } catch (UnreadableException e) {
            if (e.newerFormat) {
                throw newerFormat(e);
            }
            throw e;
        }
    }

    private StateException newerFormat(UnreadableException cause) {
        return new StateException(
                "The snapshot of " + describe() + " " + cause.getMessage() + ".", "Upgrade extrafun.", null);
    }

    private StateException noGoodSnapshot(String flaws) {
        return new StateException(
                "There is no good snapshot of " + describe() + ": the latest " + flaws + ".",
                "Put back a copy from a backup, or delete these snapshots to start without the state.",
                null);
    }
}
