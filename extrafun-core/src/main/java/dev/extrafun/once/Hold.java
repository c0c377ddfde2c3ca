package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A durable key that this process holds, from the claim until the store has its outcome.
 *
 * <p>The outcome rests on two events, which come in either order and on any thread: the work ends, and its transaction
 * ends. Whichever comes second settles the claim. Where the store has joined the transaction, the outcome is written in
 * it instead, if the work ends in time for that.
 */
final class Hold implements OnceTransaction.Listener {

    private enum Fate {
        OPEN,
        COMMITTED,
        ROLLED_BACK
    }

    final Attempt attempt;
    final Lease lease;

    private final @Nullable OnceTransaction transaction;

    /** The store inside {@link #transaction}, for its thread only; null if the claim stands outside. */
    private final @Nullable ClaimStore joined;

    /** Completes with the transaction's commit, and at once if there is none. */
    private final CompletableFuture<Boolean> committed = new CompletableFuture<>();

    private Fate fate;
    private boolean workEnded;
    private boolean writtenInTransaction;

    /** Once the work has ended, null means that it failed. */
    private byte @Nullable [] result;

    private @Nullable CompletableFuture<?> uncommittedStage;

    Hold(Attempt attempt, Lease lease, @Nullable OnceTransaction transaction, @Nullable ClaimStore joined) {
        this.attempt = attempt;
        this.lease = lease;
        this.transaction = transaction;
        this.joined = joined;
        this.fate = transaction == null ? Fate.COMMITTED : Fate.OPEN;
    }

    void begin() {
        if (transaction == null) {
            committed.complete(true);
        } else {
            transaction.addListener(this);
        }
        // An uncommitted record needs no renewal: the database's lock guards it for as long as the transaction lives.
        if (joined == null) {
            lease.keep();
        }
    }

    /** Whether {@code asking} finds the outcome by reading the store, once what a stage left has been written. */
    boolean isWrittenIn(@Nullable OnceTransaction asking) {
        return joined != null && isIn(asking) && writeInTransaction(joined);
    }

    /** Likewise for a repeat, which leaves a stage's result unwritten: a rollback to a savepoint could undo the write. */
    boolean defersToStore(@Nullable OnceTransaction asking) {
        return pendingResultFor(asking) == null && isWrittenIn(asking);
    }

    /** The result that only this hold's own transaction may see yet. */
    synchronized byte @Nullable [] pendingResultFor(@Nullable OnceTransaction asking) {
        return isIn(asking) ? result : null;
    }

    /** Likewise, for work that goes on in a stage. */
    synchronized @Nullable CompletableFuture<?> pendingStageFor(@Nullable OnceTransaction asking) {
        return isIn(asking) ? uncommittedStage : null;
    }

    /** The work goes on in {@code stage}. Callers outside the transaction get its result only after the commit. */
    void continueIn(CompletableFuture<?> stage) {
        synchronized (this) {
            uncommittedStage = stage;
        }
        attempt.continueIn(stage.thenCompose(value -> committed.thenApply(done -> value)));
    }

    /**
     * The work has ended with {@code outcome} or, if that is null, by failing.
     *
     * @param here whether this is still the claiming call, the only one that may touch the transaction's connection
     */
    void workEnded(byte @Nullable [] outcome, boolean here) {
        boolean open;
        synchronized (this) {
            workEnded = true;
            result = outcome;
            open = fate == Fate.OPEN;
        }
        if (!open || (outcome == null && joined == null)) {
            settle();
        } else if (joined != null && here) {
            writeInTransaction(joined);
        }
    }

    @Override
    public void beforeCommit() {
        if (joined == null) {
            lease.requireNotLost();
        } else if (!writeInTransaction(joined)) {
            lease.renewIn(joined);
        }
    }

    @Override
    public void ended(boolean wasCommitted) {
        boolean settle;
        synchronized (this) {
            fate = wasCommitted ? Fate.COMMITTED : Fate.ROLLED_BACK;
            settle = workEnded;
        }
        try {
            if (settle) {
                settle();
            } else if (joined != null && wasCommitted) {
                lease.keep();
            }
        } catch (RuntimeException e) {
            // The transaction is over: an exception now would only make a commit look like a failure.
            lease.warn(e);
        }
        if (wasCommitted) {
            committed.complete(true);
        } else {
            committed.completeExceptionally(lease.rolledBack());
        }
    }

    /** Returns false while the work goes on. If it throws and the caller commits regardless, it is tried again then. */
    private boolean writeInTransaction(ClaimStore store) {
        byte[] outcome;
        synchronized (this) {
            if (writtenInTransaction || !workEnded) {
                return writtenInTransaction;
            }
            outcome = result;
        }
        lease.settleIn(store, outcome);
        synchronized (this) {
            writtenInTransaction = true;
            result = null;
        }
        return true;
    }

    private void settle() {
        boolean nothingToWrite;
        byte[] outcome;
        synchronized (this) {
            nothingToWrite = writtenInTransaction || (joined != null && fate == Fate.ROLLED_BACK);
            outcome = fate == Fate.COMMITTED ? result : null;
        }
        if (nothingToWrite) {
            lease.end();
        } else {
            lease.settle(outcome);
        }
    }

    private synchronized boolean isIn(@Nullable OnceTransaction asking) {
        return asking != null && asking == transaction && fate == Fate.OPEN;
    }
}
