package dev.extrafun.spring.internal.transaction;

import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The transactions on this thread, innermost first. Spring's own thread-locals tell neither which manager a transaction
 * belongs to, nor that one has ended while its callbacks run.
 */
public final class Transactions {

    private static final ThreadLocal<@Nullable FollowedTransaction> INNERMOST = new ThreadLocal<>();

    private Transactions() {}

    /** The innermost transaction that work on this thread takes part in: one that has not ended and is not suspended. */
    public static @Nullable FollowedTransaction current() {
        FollowedTransaction innermost = innermost();
        if (isInUnseenTransaction(innermost)) {
            innermost = FollowedTransaction.adopt(innermost);
            enter(innermost);
        }
        return firstActive(innermost);
    }

    static @Nullable FollowedTransaction firstActive(@Nullable FollowedTransaction from) {
        FollowedTransaction transaction = from;
        while (transaction != null && !transaction.isActive()) {
            transaction = transaction.outer;
        }
        return transaction;
    }

    /** Skips those that never left: Spring calls no listener if a callback's veto is a {@code TransactionException}. */
    static @Nullable FollowedTransaction innermost() {
        FollowedTransaction known = INNERMOST.get();
        FollowedTransaction transaction = known;
        while (transaction != null && transaction.isGone()) {
            transaction.guard.lowerShield();
            transaction = transaction.outer;
        }
        if (transaction != known) {
            INNERMOST.set(transaction);
        }
        return transaction;
    }

    static @Nullable FollowedTransaction of(TransactionExecution execution) {
        FollowedTransaction transaction = INNERMOST.get();
        while (transaction != null && transaction.execution != execution) {
            transaction = transaction.outer;
        }
        return transaction;
    }

    static void enter(FollowedTransaction transaction) {
        INNERMOST.set(transaction);
    }

    /** Whether a manager that we do not listen to has begun a transaction. */
    private static boolean isInUnseenTransaction(@Nullable FollowedTransaction innermost) {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.isSynchronizationActive()
                || TransactionCallbacks.ownerOfCurrentSynchronizations() != null) {
            return false;
        }
        // A method that joins an ended transaction from one of its callbacks also gets synchronizations of its own.
        for (FollowedTransaction followed = innermost; followed != null; followed = followed.outer) {
            if (followed.isBound()) {
                return !BoundConnections.unclaimed(innermost).isEmpty();
            }
        }
        return true;
    }
}
