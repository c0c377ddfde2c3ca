package dev.extrafun.spring.internal.transaction;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The synchronization that each followed transaction carries. It comes first, so that the application's callbacks find
 * the transaction ended, its keys settled and the thread shielded.
 */
final class TransactionCallbacks implements TransactionSynchronization, PriorityOrdered {

    private final FollowedTransaction transaction;
    private boolean wantsToCommit;
    private boolean aborted;
    private @Nullable LastCallback last;

    private TransactionCallbacks(FollowedTransaction transaction) {
        this.transaction = transaction;
    }

    static void register(FollowedTransaction transaction) {
        TransactionCallbacks callbacks = new TransactionCallbacks(transaction);
        TransactionSynchronizationManager.registerSynchronization(callbacks);
        callbacks.watchForTheLastCallback();
    }

    static @Nullable FollowedTransaction ownerOfCurrentSynchronizations() {
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            for (TransactionSynchronization candidate : TransactionSynchronizationManager.getSynchronizations()) {
                if (candidate instanceof TransactionCallbacks callbacks) {
                    return callbacks.transaction;
                }
            }
        }
        return null;
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void savepoint(Object savepoint) {
        transaction.listeners.savepoint(savepoint);
    }

    @Override
    public void savepointRollback(Object savepoint) {
        transaction.listeners.rolledBackTo(savepoint);
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        wantsToCommit = true;
        transaction.listeners.beforeCommit();
    }

    @Override
    public void beforeCompletion() {
        RuntimeException failure = transaction.failureAfterCommit;
        if (failure != null) {
            // Registered this late, it comes after the application's callbacks, which an exception would skip.
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCommit() {
                    throw failure;
                }
            });
        }
        watchForTheLastCallback();
        aborted = wantsToCommit && !transaction.listeners.isEmpty() && transaction.isAborted();
    }

    @Override
    public void afterCommit() {
        if (aborted) {
            System.getLogger(Transactions.class.getName())
                    .log(
                            Level.WARNING,
                            "PostgreSQL rolled a transaction back at its commit, because an SQL error in it was caught"
                                    + " and ignored. Its @Once calls are not recorded. Let the error pass, or run the"
                                    + " statement that may fail with propagation NESTED or REQUIRES_NEW.");
        }
        afterCompletion(STATUS_COMMITTED);
    }

    @Override
    public void afterCompletion(int status) {
        // After a veto with an unknown outcome, a manager tells no listener, so nothing would lower the shield.
        if (status != STATUS_UNKNOWN) {
            transaction.guard.shield();
        }
        // An unknown outcome reaches the caller as a failure, so a key has to be free for its retry.
        transaction.ended(status == STATUS_COMMITTED && !aborted);
    }

    /** No manager tells an adopted transaction that its callbacks are through. The latest synchronization runs last. */
    private void watchForTheLastCallback() {
        if (transaction.execution == null) {
            last = new LastCallback();
            TransactionSynchronizationManager.registerSynchronization(last);
        }
    }

    private final class LastCallback implements TransactionSynchronization {

        @Override
        public void afterCompletion(int status) {
            if (last == this) {
                transaction.leave();
            }
        }
    }
}
