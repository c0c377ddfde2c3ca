package dev.extrafun.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.once.Recorded.Expiring;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** An operation whose results live in this process. */
final class MemoryOperation<T extends @Nullable Object> extends OnceOperation<T> {

    /** How many expired keys a caller clears on its way: more than the one it adds, too few to notice. */
    static final int PURGE_BATCH = 16;

    /** A value is an {@link Attempt}, a {@link Recorded}, or the bare result. */
    private final ConcurrentHashMap<Object, Object> entries = new ConcurrentHashMap<>();

    private final ExpiryQueue expiry = new ExpiryQueue();
    private final Duration maxWait;
    private final KeyBudget budget;
    private final Background background;
    private final LongSupplier nanoTime;

    /** Mirrors a lasting result for {@link CanonicalForm#NONE}. Written only inside the map's lock for that key. */
    private volatile @Nullable Object keyless;

    MemoryOperation(
            Definition definition,
            Tally tally,
            Duration maxWait,
            KeyBudget budget,
            Background background,
            LongSupplier nanoTime) {
        super(definition, tally);
        this.maxWait = maxWait;
        this.budget = budget;
        this.background = background;
        this.nanoTime = nanoTime;
    }

    @Override
    public T replayOr(T fallback) {
        Object entry = keyless;
        return entry == null ? fallback : replay(entry, null);
    }

    @Override
    <E extends Exception> T run(Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body)
            throws E {
        Object entry = entries.get(key);
        return entry != null && isLiveResult(entry) ? replay(entry, fingerprint) : runOrWait(key, fingerprint, body);
    }

    private <E extends Exception> T runOrWait(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body) throws E {
        Attempt mine = new Attempt(fingerprint);
        Patience patience = new Patience(this, maxWait);
        for (Object entry; (entry = claim(key, mine)) != mine; ) {
            if (!(entry instanceof Attempt holder)) {
                return replay(entry, fingerprint);
            }
            requireMatch(holder.fingerprint, fingerprint);
            holder.awaitEnd(patience);
        }
        T result = start(key, mine, body);
        record(key, mine, result);
        return result;
    }

    @Override
    <E extends Exception> CompletableFuture<T> runAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E {
        Attempt mine = new Attempt(fingerprint);
        Patience patience = new Patience(this, maxWait);
        for (Object entry; (entry = claim(key, mine)) != mine; ) {
            if (!(entry instanceof Attempt holder)) {
                return CompletableFuture.completedFuture(replay(entry, fingerprint));
            }
            requireMatch(holder.fingerprint, fingerprint);
            @SuppressWarnings("unchecked") // Only this operation's attempts are in its map.
            CompletableFuture<T> pending = (CompletableFuture<T>) holder.awaitStage(patience);
            if (pending != null) {
                return patience.follow(pending, background);
            }
        }
        CompletionStage<? extends T> stage = orCompleted(start(key, mine, body));
        CompletableFuture<T> shared = new CompletableFuture<>();
        stage.whenComplete((result, failure) -> {
            if (failure == null) {
                record(key, mine, result);
                shared.complete(result);
            } else {
                release(key, mine);
                shared.completeExceptionally(failure);
            }
        });
        mine.continueIn(shared);
        return shared.copy();
    }

    @Override
    boolean drop(Object key) {
        Object[] dropped = new Object[1];
        entries.computeIfPresent(key, (k, entry) -> {
            if (entry instanceof Attempt) {
                return entry;
            }
            dropped[0] = entry;
            if (k == CanonicalForm.NONE) {
                keyless = null;
            }
            return left(k, entry);
        });
        return dropped[0] != null && isLiveResult(dropped[0]);
    }

    void purge(int limit) {
        long now = nanoTime.getAsLong();
        Expiring expired;
        for (int i = 0; i < limit && (expired = expiry.pollExpired(now)) != null; i++) {
            evict(expired.key, expired);
        }
    }

    /** Returns {@code mine} if it now holds the key, or else the live result or attempt that does. */
    private Object claim(Object key, Attempt mine) {
        while (true) {
            // Only the caller that gets the key draws on the budget, so a race cannot exhaust it.
            Object entry = entries.computeIfAbsent(key, k -> budget.take(k) ? mine : null);
            if (entry == null) {
                if (!entries.containsKey(key)) {
                    budget.requireRoom(name());
                }
            } else if (entry instanceof Attempt || isLiveResult(entry)) {
                return entry;
            } else {
                evict(key, entry);
            }
        }
    }

    private <V extends @Nullable Object, E extends Exception> V start(
            Object key, Attempt mine, ThrowingSupplier<V, E> body) throws E {
        tally.ran();
        try {
            return body.get();
        } catch (Throwable failure) {
            release(key, mine);
            throw failure;
        }
    }

    private void record(Object key, Attempt mine, @Nullable Object result) {
        Duration ttl = definition.ttl();
        if (ttl == null) {
            Object entry = Recorded.lasting(result, mine.fingerprint);
            entries.compute(key, (k, attempt) -> {
                if (k == CanonicalForm.NONE) {
                    keyless = entry;
                }
                return entry;
            });
            mine.end();
            return;
        }
        Expiring entry = new Expiring(key, result, mine.fingerprint, nanoTime.getAsLong() + ttl.toNanos());
        entries.compute(key, (k, attempt) -> {
            expiry.add(entry);
            return entry;
        });
        mine.end();
        purge(PURGE_BATCH);
        background.startPurging();
    }

    private void release(Object key, Attempt mine) {
        evict(key, mine);
        mine.end();
    }

    private void evict(Object key, Object expected) {
        entries.computeIfPresent(key, (k, entry) -> entry == expected ? left(k, entry) : entry);
    }

    /** Does the bookkeeping for an entry that is leaving, and returns the null that makes the map remove it. */
    private @Nullable Object left(Object key, Object entry) {
        budget.giveBack(key);
        if (entry instanceof Expiring expiring) {
            expiry.remove(expiring);
        }
        return null;
    }

    private boolean isLiveResult(Object entry) {
        return entry instanceof Expiring expiring
                ? !expiring.isExpired(nanoTime.getAsLong())
                : !(entry instanceof Attempt);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Only a T is ever recorded, and it is null only if T allows that.
    private T replay(Object entry, @Nullable Object fingerprint) {
        Object result = entry;
        if (entry instanceof Recorded recorded) {
            requireMatch(recorded.fingerprint, fingerprint);
            result = recorded.result;
        }
        tally.replayed();
        return (T) result;
    }
}
