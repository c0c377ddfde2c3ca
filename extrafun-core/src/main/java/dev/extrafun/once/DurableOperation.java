package dev.extrafun.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.internal.Mistakes;
import dev.extrafun.internal.json.Encoded;
import dev.extrafun.once.DurableBackend.Access;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.TaskContext;
import java.time.Duration;
import java.util.HexFormat;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An operation whose keys and results live in a store. The store alone decides who runs; nothing of it is cached. */
final class DurableOperation<T extends @Nullable Object> extends OnceOperation<T> {

    private final Duration maxWait;
    private final DurableBackend backend;
    private final LeaseTimer leases;
    private final PurgeSchedule purges;
    private final StageWorkers stageWorkers;
    private final ResultCodec<T> codec;

    /** What a call is to do. */
    private sealed interface Turn {}

    private record Run(HeldKey held, FinishedWork finished) implements Turn {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Replay(byte[] result) implements Turn {}

    private record Follow(CompletableFuture<?> stage) implements Turn {}

    /** Tells a held key that its work has ended, with a result or, if that is null, by failing. */
    private interface WorkEnd {
        void with(byte @Nullable [] result);
    }

    DurableOperation(
            OperationSettings settings,
            CallCounters counters,
            Mistakes mistakes,
            Duration maxWait,
            DurableBackend backend,
            LeaseTimer leases,
            PurgeSchedule purges,
            StageWorkers stageWorkers,
            ResultCodec<T> codec) {
        super(settings, counters, mistakes);
        this.maxWait = maxWait;
        this.backend = backend;
        this.leases = leases;
        this.purges = purges;
        this.stageWorkers = stageWorkers;
        this.codec = codec;
    }

    @Override
    <E extends Exception> T run(Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends T, E> body)
            throws E {
        Turn turn = awaitTurn(claimFor(key, fingerprint), new KeyWaiter(this, maxWait), false);
        if (turn instanceof Replay replay) {
            return replay(replay);
        }
        Run run = (Run) turn;
        T result = start(run.held(), body);
        record(run.held()::bodyEnded, result, run.finished()::failCall);
        return result;
    }

    @Override
    @SuppressWarnings("unchecked") // A key of this operation has a stage of T.
    <E extends Exception> CompletableFuture<T> runAsync(
            Object key, @Nullable Object fingerprint, ThrowingSupplier<? extends CompletionStage<? extends T>, E> body)
            throws E {
        KeyWaiter waiter = new KeyWaiter(this, maxWait);
        Turn turn = awaitTurn(claimFor(key, fingerprint), waiter, true);
        if (turn instanceof Replay replay) {
            return CompletableFuture.completedFuture(replay(replay));
        }
        if (turn instanceof Follow follow) {
            return waiter.follow((CompletableFuture<T>) follow.stage(), stageWorkers);
        }
        Run run = (Run) turn;
        return recordWhenDone(run.held(), run.finished(), orCompleted(start(run.held(), body)));
    }

    @Override
    boolean drop(Object key) {
        ClaimStore.Key stored = storedKey(key);
        Access access = backend.access(name(), settings.joinTransaction());
        HeldKey holder = access.heldKeys().find(stored.id());
        if (holder != null && !holder.isWrittenIn(access.transaction()) && !holder.retryFailedWrite()) {
            return false;
        }
        return access.claims().forget(stored);
    }

    private ClaimStore.Key storedKey(Object key) {
        return new ClaimStore.Key(name(), KeyDigest.id(name(), key));
    }

    private Claim claimFor(Object key, @Nullable Object fingerprint) {
        if (leases.isClosed()) {
            throw new IllegalStateException(
                    OperationNames.quote(name()) + " cannot keep a lease, because its runner is closed");
        }
        ClaimStore.Key stored = storedKey(key);
        UUID random = UUID.randomUUID();
        String owner = HexFormat.of().toHexDigits(random.getMostSignificantBits())
                + HexFormat.of().toHexDigits(random.getLeastSignificantBits());
        String digest = fingerprint == null ? null : KeyDigest.fingerprint(name(), stored.id(), fingerprint);
        return new Claim(stored, owner, digest, leases.lease(), settings.ttl());
    }

    private Turn awaitTurn(Claim claim, KeyWaiter waiter, boolean async) {
        Access access = backend.access(name(), settings.joinTransaction());
        try (DeadlockCheck deadlocks = new DeadlockCheck(access, claim)) {
            while (true) {
                HeldKey holder = access.heldKeys().find(claim.key().id());
                Turn turn = holder == null || holder.defersToStore(access.transaction())
                        ? askStore(claim, access, waiter)
                        : awaitHolder(holder, claim, access, waiter, async);
                if (turn != null) {
                    return turn;
                }
                if (deadlocks.mustGiveWay()) {
                    throw waiter.deadlocked();
                }
            }
        }
    }

    /** Waits a while for a holder in this process. Returns null when the key has to be looked at afresh. */
    private @Nullable Turn awaitHolder(HeldKey holder, Claim claim, Access access, KeyWaiter waiter, boolean async) {
        if (holder.retryFailedWrite()) {
            return null;
        }
        requireMatch(holder.call.fingerprint, claim.fingerprint());
        byte[] pending = holder.pendingResultFor(access.transaction());
        if (pending != null) {
            return new Replay(pending);
        }
        if (waiter.hasOutwaitedARound() && access.joined() != null && holder.isLockedInDatabase()) {
            // Only a wait in the database lets it find a deadlock that also runs through the application's rows.
            holder.call.refuseReentry(waiter);
            return askStore(claim, access, waiter);
        }
        if (!async) {
            holder.call.awaitEndForARound(waiter);
            return null;
        }
        CompletableFuture<?> stage = holder.pendingStageFor(access.transaction());
        if (stage == null) {
            stage = holder.call.awaitStageForARound(waiter);
        }
        return stage == null ? null : new Follow(stage);
    }

    /** Returns null when another process holds the key, after a pause before the next look. */
    private @Nullable Turn askStore(Claim claim, Access access, KeyWaiter waiter) {
        long askedAt = leases.now();
        ClaimStore.Answer answer = access.claims().claim(claim, waiter.timeLeft());
        if (answer instanceof ClaimStore.Done done) {
            requireMatch(done.fingerprint(), claim.fingerprint());
            return new Replay(done.result());
        }
        if (answer instanceof ClaimStore.Busy busy) {
            requireMatch(busy.fingerprint(), claim.fingerprint());
            if (!busy.mayWait()) {
                throw waiter.obstructing();
            }
            waiter.pause();
            return null;
        }
        return new Run(hold(claim, askedAt, access), new FinishedWork(access.transactions()));
    }

    private HeldKey hold(Claim claim, long askedAt, Access access) {
        HeldKey held = new HeldKey(claim, askedAt, access, leases);
        held.begin();
        if (claim.ttl() != null) {
            purges.include(access.store());
        }
        return held;
    }

    private <V extends @Nullable Object, E extends Exception> V start(HeldKey held, ThrowingSupplier<V, E> body)
            throws E {
        try {
            // The claim was shielded from the deadline, and expired work never starts.
            TaskContext.current().checkpoint();
            counters.ran();
            return body.get();
        } catch (Throwable failure) {
            release(held::bodyEnded);
            throw failure;
        }
    }

    private CompletableFuture<T> recordWhenDone(
            HeldKey held, FinishedWork finished, CompletionStage<? extends T> stage) {
        CompletableFuture<T> work = new CompletableFuture<>();
        stage.whenComplete((result, failure) -> {
            var unused = failure == null ? work.complete(result) : work.completeExceptionally(failure);
        });
        CompletableFuture<T> recorded = new CompletableFuture<>();
        if (work.isDone()) {
            var unused = work.whenComplete(
                    (result, failure) -> settle(held::bodyEnded, finished::failCall, result, failure, recorded)
                            .run());
        } else {
            held.continueIn(recorded);
            var unused = work.whenComplete((result, failure) -> stageWorkers.record(() ->
                    stageWorkers.complete(settle(held::stageEnded, finished::failStage, result, failure, recorded))));
        }
        return recorded.copy();
    }

    /** Records the stage's result or frees its key, and returns the step that tells the callers through {@code recorded}. */
    private Runnable settle(
            WorkEnd end,
            Consumer<RuntimeException> fail,
            T result,
            @Nullable Throwable failure,
            CompletableFuture<T> recorded) {
        try {
            if (failure != null) {
                release(end);
                return () -> recorded.completeExceptionally(failure);
            }
            record(end, result, fail);
            return () -> recorded.complete(result);
        } catch (Throwable notRecorded) {
            return () -> recorded.completeExceptionally(notRecorded);
        }
    }

    private void record(WorkEnd end, T result, Consumer<RuntimeException> fail) {
        Encoded encoded = null;
        try {
            encoded = codec.encode(result);
        } finally {
            // The work is done, whether or not its result can be kept.
            end.with(encoded == null ? ResultCodec.unrecordable() : encoded.bytes());
        }
        codec.report(encoded, fail);
    }

    private static void release(WorkEnd end) {
        try {
            end.with(null);
        } catch (StoreException transactionIsBroken) {
            // The body's failure is the one to report. The rollback frees the key, and a commit tries again.
        }
    }

    private T replay(Replay replay) {
        T result = codec.decode(replay.result());
        counters.replayed();
        return result;
    }
}
