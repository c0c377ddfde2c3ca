package dev.extrafun.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.MemoryResult.Expiring;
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

    /** A value is an {@link RunningCall}, a {@link MemoryResult}, or the bare result. */
    private final ConcurrentHashMap<Object, Object> entries = new ConcurrentHashMap<>();

    private final ExpiryQueue expiry = new ExpiryQueue();
    private final Duration maxWait;
    private final KeyBudget budget;
    private final PurgeSchedule purges;
    private final StageWorkers stageWorkers;
    private final LongSupplier nanoTime;

    /** Mirrors a lasting result for {@link CanonicalForm#NONE}. Written only inside the map's lock for that key. */
    private volatile @Nullable Object keyless;

    MemoryOperation(
            OperationSettings settings,
            CallCounters counters,
            Mistakes mistakes,
            Duration maxWait,
            KeyBudget budget,
            PurgeSchedule purges,
            StageWorkers stageWorkers,
            LongSupplier nanoTime) {
        super(settings, counters, mistakes);
        this.maxWait = maxWait;
        this.budget = budget;
        this.purges = purges;
        this.stageWorkers = stageWorkers;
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
        RunningCall mine = new RunningCall(fingerprint);
        KeyWaiter waiter = new KeyWaiter(this, maxWait);
        for (Object entry; (entry = claim(key, mine)) != mine; ) {
            if (!(entry instanceof RunningCall holder)) {
                return replay(entry, fingerprint);
            }
            requireMatch(holder.fingerprint, fingerprint);
            holder.awaitEnd(waiter);
        }
        T result = start(key, mine, body);
        record(key, mine, result);
        return result;
    }

    @Override
    <E extends Exception> CompletableFuture<T> runAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E {
        RunningCall mine = new RunningCall(fingerprint);
        KeyWaiter waiter = new KeyWaiter(this, maxWait);
        for (Object entry; (entry = claim(key, mine)) != mine; ) {
            if (!(entry instanceof RunningCall holder)) {
                return CompletableFuture.completedFuture(replay(entry, fingerprint));
            }
            requireMatch(holder.fingerprint, fingerprint);
            @SuppressWarnings("unchecked") // Only this operation's calls are in its map.
            CompletableFuture<T> pending = (CompletableFuture<T>) holder.awaitStage(waiter);
            if (pending != null) {
                return waiter.follow(pending, stageWorkers);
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
            if (entry instanceof RunningCall) {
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

    /** Returns {@code mine} if it now holds the key, or else the live result or running call that does. */
    private Object claim(Object key, RunningCall mine) {
        while (true) {
            // Only the caller that gets the key draws on the budget, so a race cannot exhaust it.
            Object entry = entries.computeIfAbsent(key, k -> budget.take(k) ? mine : null);
            if (entry == null) {
                if (!entries.containsKey(key)) {
                    budget.requireRoom(name());
                }
            } else if (entry instanceof RunningCall || isLiveResult(entry)) {
                return entry;
            } else {
                evict(key, entry);
            }
        }
    }

    private <V extends @Nullable Object, E extends Exception> V start(
            Object key, RunningCall mine, ThrowingSupplier<V, E> body) throws E {
        counters.ran();
        try {
            return body.get();
        } catch (Throwable failure) {
            release(key, mine);
            throw failure;
        }
    }

    private void record(Object key, RunningCall mine, @Nullable Object result) {
        MemoryFingerprint.bodyEnded(mine.fingerprint);
        Duration ttl = settings.ttl();
        if (ttl == null) {
            Object entry = MemoryResult.lasting(result, mine.fingerprint);
            entries.compute(key, (k, running) -> {
                if (k == CanonicalForm.NONE) {
                    keyless = entry;
                }
                return entry;
            });
            mine.end();
            return;
        }
        Expiring entry = new Expiring(key, result, mine.fingerprint, nanoTime.getAsLong() + ttl.toNanos());
        entries.compute(key, (k, running) -> {
            expiry.add(entry);
            return entry;
        });
        mine.end();
        purge(PURGE_BATCH);
        purges.start();
    }

    private void release(Object key, RunningCall mine) {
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
                : !(entry instanceof RunningCall);
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // Only a T is ever recorded, and it is null only if T allows that.
    private T replay(Object entry, @Nullable Object fingerprint) {
        Object result = entry;
        if (entry instanceof MemoryResult recorded) {
            requireMatch(recorded.fingerprint, fingerprint);
            result = recorded.result;
        }
        counters.replayed();
        return (T) result;
    }
}
