package dev.extrafun.once;

import dev.extrafun.once.DurableBackend.Access;
import dev.extrafun.once.HeldKeyState.Event;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A durable key that this process holds, from the claim until the store has its outcome. {@link HeldKeyState} says where
 * each event leads; this class reports the events, and does what a new state asks for.
 */
final class HeldKey implements TransactionChain.Follower {

    final RunningCall call;

    private final StoredClaim stored;

    /** The claim inside the transaction that the store has joined, for that transaction's thread only; or null. */
    private final @Nullable StoredClaim joined;

    private final @Nullable TransactionChain transactions;
    private final LeaseTimer timer;
    private final LeaseRenewal renewal;
    private final HeldKeys heldKeys;

    /** Completes with the transaction's commit, and at once if there is none. */
    private final CompletableFuture<Boolean> committed = new CompletableFuture<>();

    /** Changed only by {@link #fire}. */
    private volatile HeldKeyState state;

    /** What is to be recorded. Once the work has ended, null means that the key is to be freed. */
    private volatile byte @Nullable [] result;

    private volatile @Nullable CompletableFuture<?> uncommittedStage;

    /** When the store was asked for the lease by {@link LeaseTimer#now}, until {@link #renewal} takes over. */
    private volatile long leaseAskedAt;

    HeldKey(Claim claim, long askedAt, Access access, LeaseTimer timer) {
        this.leaseAskedAt = askedAt;
        this.call = new RunningCall(claim.fingerprint());
        this.stored = new StoredClaim(access.store(), claim);
        this.joined = access.joined() == null ? null : new StoredClaim(access.joined(), claim);
        this.transactions = access.transactions().isEmpty() ? null : new TransactionChain(access.transactions());
        this.timer = timer;
        this.renewal = new LeaseRenewal(stored, timer);
        this.heldKeys = access.heldKeys();
        if (transactions == null) {
            state = HeldKeyState.RUNNING;
        } else {
            state = joined == null ? HeldKeyState.RUNNING_FOLLOWING : HeldKeyState.RUNNING_JOINED;
        }
    }

    void begin() {
        heldKeys.add(stored.claim().key().id(), this);
        if (joined == null) {
            renewal.start(leaseAskedAt);
        }
        if (transactions == null) {
            committed.complete(true);
        } else {
            transactions.reportTo(this);
        }
    }

    /** The work goes on in {@code stage}. Callers outside the transaction get its result only after the commit. */
    void continueIn(CompletableFuture<?> stage) {
        uncommittedStage = stage;
        call.continueIn(stage.thenCompose(value -> committed.thenApply(done -> value)));
    }

    /** The work has ended within the claiming call, with {@code outcome} or, if that is null, by failing. */
    void bodyEnded(byte @Nullable [] outcome) {
        stageEnded(outcome);
        // A result waits for the inner transactions: once it is written, their rollback could not take it back.
        if (outcome == null || transactions == null || !transactions.hasInnerTransactions()) {
            writeInTransaction();
        }
    }

    /** Like {@link #bodyEnded} on any thread, which must leave the transaction's connection alone. */
    void stageEnded(byte @Nullable [] outcome) {
        fire(outcome == null ? Event.WORK_FAILED : Event.WORK_SUCCEEDED, outcome);
    }

    @Override
    public void beforeCommit(boolean last) {
        if (joined == null) {
            requireNotLost();
            return;
        }
        // A claim that is about to be committed unfinished starts with a whole lease.
        leaseAskedAt = timer.now();
        if (last && !writeInTransaction() && !joined.renew()) {
            throw joined.lost();
        }
    }

    @Override
    public void onlyLastIsOpen() {
        try {
            writeInTransaction();
        } catch (RuntimeException triedAgainAtTheCommit) {
            warn(triedAgainAtTheCommit);
        }
    }

    @Override
    public void ended(boolean wasCommitted, boolean lastIsOpen) {
        if (joined != null && lastIsOpen) {
            withdrawClaim(joined);
        }
        try {
            fire(wasCommitted ? Event.COMMITTED : Event.ROLLED_BACK, null);
        } catch (RuntimeException e) {
            // The transaction is over: an exception now would only make a commit look like a failure.
            warn(e);
        }
        if (wasCommitted) {
            committed.complete(true);
        } else {
            committed.completeExceptionally(stored.rolledBack());
        }
    }

    /** Whether {@code asking} finds the outcome by reading the store, once what a stage left has been written. */
    boolean isWrittenIn(@Nullable OnceTransaction asking) {
        return joined != null && isOpenIn(asking) && writeInTransaction();
    }

    /**
     * Whether a repeat in {@code asking} should read the store. A stage's result stays unwritten for a repeat, because a
     * rollback to a savepoint could undo the write.
     */
    boolean defersToStore(@Nullable OnceTransaction asking) {
        return pendingResultFor(asking) == null && isWrittenIn(asking);
    }

    /** Whether the database makes others wait for this key, because its record is part of an open transaction. */
    boolean isLockedInDatabase() {
        return joined != null && uncommittedStage == null && state.dependsOnTransaction();
    }

    /** The result that only this key's own transaction may see yet. */
    byte @Nullable [] pendingResultFor(@Nullable OnceTransaction asking) {
        return isOpenIn(asking) ? result : null;
    }

    /** The stage that only this key's own transaction may follow yet. */
    @Nullable
    CompletableFuture<?> pendingStageFor(@Nullable OnceTransaction asking) {
        return isOpenIn(asking) ? uncommittedStage : null;
    }

    /** Repeats the write on this thread if it has failed before, and returns whether it had. */
    boolean retryFailedWrite() {
        if (state != HeldKeyState.RETRYING) {
            return false;
        }
        StoreException neverRecorded = writeOutcome();
        if (neverRecorded != null) {
            warn(neverRecorded);
        }
        return true;
    }

    void warn(RuntimeException failure) {
        stored.warn(failure);
    }

    /** Moves to the next state. The thread that gets there does that state's work, outside the lock. */
    private void fire(Event event, byte @Nullable [] newResult) {
        HeldKeyState from;
        HeldKeyState to;
        synchronized (this) {
            from = state;
            to = from.after(event);
            if (to == from) {
                return;
            }
            if (event == Event.WORK_SUCCEEDED && from != HeldKeyState.RUNNING_ROLLED_BACK) {
                result = newResult;
            } else if (event == Event.ROLLED_BACK || to == HeldKeyState.WRITTEN_IN_TRANSACTION) {
                result = null;
            }
            state = to;
        }
        switch (to) {
            case RUNNING -> {
                if (from == HeldKeyState.RUNNING_JOINED) {
                    renewal.start(leaseAskedAt);
                }
            }
            case WRITING -> writeFirstTime();
            case RETRYING -> {
                // A result keeps its lease, or another node would run the work again before the store has room for it.
                if (result == null) {
                    renewal.stop();
                }
                call.end();
                retrySoon();
            }
            case ENDED -> {
                renewal.stop();
                heldKeys.remove(stored.claim().key().id(), this);
                call.end();
            }
            default -> {}
        }
    }

    /** Throws only for a result that is not on record. */
    private void writeFirstTime() {
        StoreException notRecorded;
        try {
            notRecorded = writeOutcome();
        } catch (RuntimeException e) {
            fire(Event.WRITE_FAILED, null);
            if (result == null) {
                warn(e);
                return;
            }
            throw stored.notRecordedYet(e);
        } catch (Error e) {
            // As when sending a large result runs out of memory. Left as it is, the key would be held for ever.
            fire(Event.WRITE_FAILED, null);
            throw e;
        }
        if (notRecorded != null) {
            throw notRecorded;
        }
    }

    /** Returns why the result will never be on record, or null if all is well. */
    private @Nullable StoreException writeOutcome() {
        byte[] outcome = result;
        StoreException neverRecorded = stored.write(outcome);
        fire(outcome == null ? Event.RELEASED : Event.RECORDED, null);
        return neverRecorded;
    }

    private void retrySoon() {
        timer.retryWrite(() -> {
            try {
                retryFailedWrite();
            } catch (RuntimeException stillFailing) {
                // The first failure has been reported.
            } finally {
                if (state == HeldKeyState.RETRYING) {
                    retrySoon();
                }
            }
        });
    }

    /**
     * Writes the outcome in the joined transaction if that is due. If this throws and the caller commits regardless, it
     * is tried again then.
     *
     * @return false while the work goes on
     */
    private boolean writeInTransaction() {
        HeldKeyState seen = state;
        if (joined != null && seen == HeldKeyState.UNWRITTEN_IN_TRANSACTION) {
            byte[] outcome = result;
            StoreException lost = joined.writeOnce(outcome);
            if (lost != null) {
                throw lost;
            }
            fire(outcome == null ? Event.RELEASED : Event.RECORDED, null);
        }
        return seen != HeldKeyState.RUNNING_JOINED;
    }

    /** The joined transaction may still commit, and must not take the claim of rolled-back work with it. */
    private void withdrawClaim(StoredClaim inTransaction) {
        try {
            var unused = inTransaction.writeOnce(null);
        } catch (RuntimeException e) {
            // If that transaction commits all the same, the claim ends with its lease.
            warn(e);
        }
    }

    /** Keeps a holder that has been replaced from committing its work beside its successor's. */
    private void requireNotLost() {
        boolean lost;
        try {
            lost = state.dependsOnTransaction() && !stored.renew();
        } catch (StoreException e) {
            // Rolling back would repeat the body's other effects for certain; committing does so only by bad luck.
            warn(e);
            return;
        }
        // A stage that failed meanwhile has freed the key itself.
        if (lost && state.dependsOnTransaction()) {
            throw stored.lost();
        }
    }

    private boolean isOpenIn(@Nullable OnceTransaction asking) {
        return transactions != null && transactions.isSharedBy(asking) && state.dependsOnTransaction();
    }
}
