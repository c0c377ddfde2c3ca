package dev.extrafun.state;

import dev.extrafun.state.SnapshotHistory.Found;
import dev.extrafun.state.SnapshotHistory.Position;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreException;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Puts the stores and restores of one state in order.
 *
 * <p>The object is never called under our lock: a thread that holds the object's lock and asks for a store would
 * deadlock with one that holds ours and waits in a synchronized {@code store()}. Instead each store draws a ticket before
 * it captures the state. A capture with a later ticket has seen every change that an earlier caller can vouch for, so
 * once that is stored, the earlier one has nothing left to do.
 */
final class ManagedState {

    private static final System.Logger LOG = System.getLogger(StateManager.class.getName());

    private final String name;
    private final StateHolder holder;
    private final SnapshotHistory history;
    private final AtomicLong tickets = new AtomicLong();
    private final AtomicLong stores = new AtomicLong();
    private final AtomicLong failures = new AtomicLong();
    private final AtomicLong conflicts = new AtomicLong();

    private final ReentrantLock lock = new ReentrantLock();
    private long storedTicket;
    private long restoredTicket;
    private long writesBegun;

    /** The digest of the stored state, or null if that is not known. */
    private volatile @Nullable String storedDigest;

    ManagedState(SnapshotId id, StateHolder holder, SnapshotStore store, OnConflict onConflict) {
        this.name = id.name();
        this.holder = holder;
        this.history = new SnapshotHistory(store, id, onConflict, conflicts::incrementAndGet);
    }

    StateHolder holder() {
        return holder;
    }

    StateStatus status() {
        Position at = history.position();
        return new StateStatus(
                name, holder.version(), at.revision(), at.storedAt(), stores.get(), failures.get(), conflicts.get());
    }

    void renewWriterId() {
        history.renewWriterId();
    }

    void store(boolean onlyIfChanged) {
        try {
            boolean done;
            do {
                done = tryStore(onlyIfChanged);
            } while (!done);
        } catch (RuntimeException | Error e) {
            failures.incrementAndGet();
            throw e;
        }
    }

    /** Returns whether there was a snapshot. An object that is only Storable just learns which one it follows. */
    boolean restore() {
        long writesBefore = settledWrites();
        Found found = history.read().orElse(null);
        if (found == null) {
            return false;
        }
        Envelope envelope = found.envelope();
        if (envelope.version() > holder.version()) {
            throw new StateException(
                    "The snapshot of " + history.describe() + " has version " + envelope.version()
                            + ", newer than the version " + holder.version() + " of this application.",
                    "Run the newer application, or put back an older snapshot: a migration sets one aside.",
                    null);
        }
        if (holder.isRestorable()) {
            holder.restore(envelope);
        }
        lock.lock();
        try {
            adopt(found, writesBegun == writesBefore);
        } finally {
            lock.unlock();
        }
        return true;
    }

    private long settledWrites() {
        lock.lock();
        try {
            return writesBegun;
        } finally {
            lock.unlock();
        }
    }

    private void adopt(Found found, boolean stillCurrent) {
        Envelope envelope = found.envelope();
        boolean intact = found.tag() != null;
        boolean migrated = envelope.version() < holder.version();
        restoredTicket = tickets.incrementAndGet();
        history.adopt(found);
        storedDigest = intact && stillCurrent && !migrated ? digest(envelope.state()) : null;
        if (!holder.isStorable()) {
            return;
        }
        try {
            if (migrated) {
                history.keepBeforeMigration(envelope);
            }
            if (!intact) {
                history.write(envelope.version(), envelope.state());
            }
        } catch (StoreException | StateException e) {
            // The object has its state, which matters more. The next store deals with a damaged snapshot.
            LOG.log(Level.WARNING, "Cannot set aside the old snapshot of " + history.describe() + ".", e);
        }
    }

    /** Returns false if a restore has made the captured state obsolete. */
    private boolean tryStore(boolean onlyIfChanged) {
        long ticket = tickets.incrementAndGet();
        byte[] state = holder.capture();
        String digest = digest(state);
        if (!digest.equals(storedDigest)) {
            holder.checkRestorable(state);
        }
        lock.lock();
        try {
            if (ticket < restoredTicket) {
                return false;
            }
            if (ticket > storedTicket) {
                if (!onlyIfChanged || !digest.equals(storedDigest) || !history.exists()) {
                    write(state, digest);
                }
                storedTicket = ticket;
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void write(byte[] state, String digest) {
        // A write that fails may have taken effect.
        storedDigest = null;
        writesBegun++;
        history.write(holder.version(), state);
        storedDigest = digest;
        stores.incrementAndGet();
    }

    private static String digest(byte[] state) {
        return Envelope.sha256(state, state.length);
    }
}
