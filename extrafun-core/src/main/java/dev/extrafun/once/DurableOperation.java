package dev.extrafun.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.once.Durability.Access;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.TaskContext;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** An operation whose keys and results live in a store. The store alone decides who runs; nothing of it is cached. */
final class DurableOperation<T extends @Nullable Object> extends OnceOperation<T> {

    /** The keys held here, by id, so that local callers wait without polling and re-entry is seen. */
    private final Map<String, Hold> holds = new ConcurrentHashMap<>();

    private final Duration maxWait;
    private final Durability durability;
    private final Background background;
    private final ResultCodec<T> codec;

    /** What a call is to do. */
    private sealed interface Turn {}

    private record Run(Hold hold) implements Turn {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Replay(byte[] result) implements Turn {}

    private record Follow(CompletableFuture<?> stage) implements Turn {}

    DurableOperation(
            Definition definition,
            Tally tally,
            Duration maxWait,
            Durability durability,
            Background background,
            ResultCodec<T> codec) {
        super(definition, tally);
        this.maxWait = maxWait;
        this.durability = durability;
        this.background = background;
        this.codec = codec;
    }

    @Override
    <E extends Exception> T run(Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body)
            throws E {
        Turn turn = awaitTurn(claimFor(key, fingerprint), new Patience(this, maxWait), false);
        if (turn instanceof Replay replay) {
            return replay(replay);
        }
        Hold hold = ((Run) turn).hold();
        T result = start(hold, body);
        record(hold, result, true);
        return result;
    }

    @Override
    @SuppressWarnings("unchecked") // A hold of this operation has a stage of T.
    <E extends Exception> CompletableFuture<T> runAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E {
        Patience patience = new Patience(this, maxWait);
        Turn turn = awaitTurn(claimFor(key, fingerprint), patience, true);
        if (turn instanceof Replay replay) {
            return CompletableFuture.completedFuture(replay(replay));
        }
        if (turn instanceof Follow follow) {
            return patience.follow((CompletableFuture<T>) follow.stage(), background);
        }
        Hold hold = ((Run) turn).hold();
        return recordWhenDone(hold, orCompleted(start(hold, body)));
    }

    @Override
    boolean drop(Object key) {
        ClaimStore.Key stored = storedKey(key);
        Access access = durability.access(name(), definition.joinTransaction());
        Hold holder = holds.get(stored.id());
        if (holder != null && !holder.isWrittenIn(access.transaction()) && !holder.lease.settleIfStuck()) {
            return false;
        }
        return access.claims().forget(stored);
    }

    /** Gives results that the store has not taken yet a last chance. */
    void settleStuckLeases() {
        for (Hold hold : holds.values()) {
            try {
                hold.lease.settleIfStuck();
            } catch (StoreException e) {
                hold.lease.warn(e);
                return;
            }
        }
    }

    private ClaimStore.Key storedKey(Object key) {
        return new ClaimStore.Key(name(), KeyDigest.id(name(), key));
    }

    private Claim claimFor(Object key, @Nullable Object fingerprint) {
        if (background.isClosed()) {
            throw new IllegalStateException(Names.quote(name()) + " cannot keep a lease, because its runner is closed");
        }
        ClaimStore.Key stored = storedKey(key);
        UUID random = UUID.randomUUID();
        String owner = HexFormat.of().toHexDigits(random.getMostSignificantBits())
                + HexFormat.of().toHexDigits(random.getLeastSignificantBits());
        String digest = fingerprint == null ? null : KeyDigest.fingerprint(name(), stored.id(), fingerprint);
        return new Claim(stored, owner, digest, durability.lease, definition.ttl());
    }

    private Turn awaitTurn(Claim claim, Patience patience, boolean async) {
        Access access = durability.access(name(), definition.joinTransaction());
        Turn turn = null;
        while (turn == null) {
            Hold holder = holds.get(claim.key().id());
            turn = holder == null || holder.defersToStore(access.transaction())
                    ? askStore(claim, access, patience)
                    : awaitHolder(holder, claim, access.transaction(), patience, async);
        }
        return turn;
    }

    /** Returns null when the key has to be looked at afresh. */
    private @Nullable Turn awaitHolder(
            Hold holder, Claim claim, @Nullable OnceTransaction transaction, Patience patience, boolean async) {
        if (holder.lease.settleIfStuck()) {
            return null;
        }
        requireMatch(holder.attempt.fingerprint, claim.fingerprint());
        byte[] pending = holder.pendingResultFor(transaction);
        if (pending != null) {
            return new Replay(pending);
        }
        if (!async) {
            holder.attempt.awaitEnd(patience);
            return null;
        }
        CompletableFuture<?> stage = holder.pendingStageFor(transaction);
        if (stage == null) {
            stage = holder.attempt.awaitStage(patience);
        }
        return stage == null ? null : new Follow(stage);
    }

    /** Likewise. */
    private @Nullable Turn askStore(Claim claim, Access access, Patience patience) {
        ClaimStore.Answer answer = access.claims().claim(claim, patience.slice());
        if (answer instanceof ClaimStore.Done done) {
            requireMatch(done.fingerprint(), claim.fingerprint());
            return new Replay(done.result());
        }
        if (answer instanceof ClaimStore.Busy busy) {
            requireMatch(busy.fingerprint(), claim.fingerprint());
            if (!busy.mayWait()) {
                throw patience.obstructing();
            }
            patience.pause();
            return null;
        }
        return new Run(hold(claim, access));
    }

    private Hold hold(Claim claim, Access access) {
        String id = claim.key().id();
        Attempt attempt = new Attempt(claim.fingerprint());
        Runnable onEnd = () -> holds.computeIfPresent(id, (same, hold) -> hold.attempt == attempt ? null : hold);
        Lease lease = new Lease(access.store(), claim, background, attempt, onEnd);
        Hold hold = new Hold(attempt, lease, access.transaction(), access.joined());
        holds.put(id, hold);
        hold.begin();
        if (claim.ttl() != null) {
            durability.expectExpiries(background);
        }
        return hold;
    }

    private <V extends @Nullable Object, E extends Exception> V start(Hold hold, ThrowingSupplier<V, E> body) throws E {
        try {
            // The claim was shielded from the deadline, and expired work never starts.
            TaskContext.current().checkpoint();
            tally.ran();
            return body.get();
        } catch (Throwable failure) {
            release(hold, true);
            throw failure;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callbacks report through the future that is returned.
    private CompletableFuture<T> recordWhenDone(Hold hold, CompletionStage<? extends T> stage) {
        CompletableFuture<T> work = new CompletableFuture<>();
        stage.whenComplete((result, failure) -> {
            var unused = failure == null ? work.complete(result) : work.completeExceptionally(failure);
        });
        CompletableFuture<T> recorded = new CompletableFuture<>();
        boolean here = work.isDone();
        if (!here) {
            hold.continueIn(recorded);
        }
        // The thread that completes a stage may be an event loop, even the one that the store's client needs.
        work.whenCompleteAsync(
                (result, failure) -> {
                    try {
                        if (failure == null) {
                            record(hold, result, here);
                            recorded.complete(result);
                        } else {
                            release(hold, here);
                            recorded.completeExceptionally(failure);
                        }
                    } catch (Throwable notRecorded) {
                        recorded.completeExceptionally(notRecorded);
                    }
                },
                here ? Runnable::run : background::run);
        return recorded.copy();
    }

    private void record(Hold hold, T result, boolean here) {
        byte[] encoded = ResultCodec.unrecordable();
        try {
            encoded = codec.encode(result);
        } finally {
            // The work is done, whether or not its result can be kept.
            hold.workEnded(encoded, here);
        }
    }

    private static void release(Hold hold, boolean here) {
        try {
            hold.workEnded(null, here);
        } catch (StoreException transactionIsBroken) {
            // The body's failure is the one to report. The rollback frees the key, and a commit tries again.
        }
    }

    private T replay(Replay replay) {
        T result = codec.decode(replay.result());
        tally.replayed();
        return result;
    }
}
