package dev.extrafun.store.memory;

import dev.extrafun.store.ClaimStore;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Claims under one lock, with times in milliseconds since this object was made. */
final class MemoryClaims implements ClaimStore {

    private static final long NEVER = Long.MAX_VALUE;

    private final long origin = System.nanoTime();
    private final Map<String, Entry> entries = new HashMap<>();
    private final NavigableSet<Entry> byExpiry =
            new TreeSet<>(Comparator.comparingLong(Entry::expiresAt).thenComparing(Entry::id));

    private record Entry(
            Claim claim,
            long leaseUntil,
            long expiresAt,
            @Nullable Done done) {

        String id() {
            return claim.key().id();
        }

        boolean isRunningFor(Claim other) {
            return done == null && claim.owner().equals(other.owner());
        }
    }

    @Override
    public synchronized Answer claim(Claim claim, Duration patience) {
        long now = now();
        Entry entry = entries.get(claim.key().id());
        if (entry != null && entry.expiresAt > now && !entry.isRunningFor(claim)) {
            if (entry.done != null) {
                return new Done(entry.done.fingerprint(), entry.done.result().clone());
            }
            if (entry.leaseUntil > now || !claim.matches(entry.claim.fingerprint())) {
                return new Busy(entry.claim.fingerprint(), true);
            }
        }
        lease(claim);
        return new Acquired();
    }

    @Override
    public synchronized boolean renew(Claim claim) {
        boolean held = isRunning(claim);
        if (held) {
            lease(claim);
        }
        return held;
    }

    @Override
    public synchronized boolean complete(Claim claim, byte[] result) {
        Entry entry = entries.get(claim.key().id());
        if (entry == null || !entry.claim.owner().equals(claim.owner())) {
            return false;
        }
        if (entry.done == null) {
            put(new Entry(claim, 0, expiry(claim, now()), new Done(claim.fingerprint(), result.clone())));
        }
        return true;
    }

    @Override
    public synchronized boolean release(Claim claim) {
        boolean held = isRunning(claim);
        if (held) {
            remove(claim.key().id());
        }
        return held;
    }

    @Override
    public synchronized boolean forget(Key key) {
        long now = now();
        Entry entry = entries.get(key.id());
        if (entry == null || entry.leaseUntil > now || entry.expiresAt <= now) {
            return false;
        }
        remove(key.id());
        return true;
    }

    @Override
    public synchronized int purge(int limit) {
        long now = now();
        int purged = 0;
        for (; purged < limit && !byExpiry.isEmpty() && byExpiry.first().expiresAt <= now; purged++) {
            remove(byExpiry.first().id());
        }
        return purged;
    }

    private boolean isRunning(Claim claim) {
        Entry entry = entries.get(claim.key().id());
        return entry != null && entry.isRunningFor(claim);
    }

    private void lease(Claim claim) {
        long until = now() + claim.lease().toMillis();
        put(new Entry(claim, until, expiry(claim, until), null));
    }

    private void put(Entry entry) {
        remove(entry.id());
        entries.put(entry.id(), entry);
        if (entry.expiresAt != NEVER) {
            byExpiry.add(entry);
        }
    }

    private void remove(String id) {
        Entry removed = entries.remove(id);
        if (removed != null) {
            byExpiry.remove(removed);
        }
    }

    private static long expiry(Claim claim, long from) {
        return claim.ttl() == null ? NEVER : from + claim.ttl().toMillis();
    }

    private long now() {
        return (System.nanoTime() - origin) / 1_000_000;
    }
}
