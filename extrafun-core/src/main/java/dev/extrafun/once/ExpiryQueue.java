package dev.extrafun.once;

import dev.extrafun.once.MemoryResult.Expiring;
import org.jspecify.annotations.Nullable;

/**
 * The results of one operation, oldest first. They share a ttl, so that is also the order in which they expire. The
 * links live in the results, which costs eight bytes a key and lets a forgotten one leave at once.
 */
final class ExpiryQueue {

    private @Nullable Expiring oldest;
    private @Nullable Expiring newest;

    synchronized void add(Expiring entry) {
        entry.older = newest;
        if (newest == null) {
            oldest = entry;
        } else {
            newest.newer = entry;
        }
        newest = entry;
    }

    synchronized @Nullable Expiring pollExpired(long now) {
        Expiring entry = oldest;
        if (entry == null || !entry.isExpired(now)) {
            return null;
        }
        remove(entry);
        return entry;
    }

    /** Does nothing for an entry that has already left. */
    synchronized void remove(Expiring entry) {
        if (entry.older != null) {
            entry.older.newer = entry.newer;
        } else if (oldest == entry) {
            oldest = entry.newer;
        }
        if (entry.newer != null) {
            entry.newer.older = entry.older;
        } else if (newest == entry) {
            newest = entry.older;
        }
        entry.older = null;
        entry.newer = null;
    }
}
