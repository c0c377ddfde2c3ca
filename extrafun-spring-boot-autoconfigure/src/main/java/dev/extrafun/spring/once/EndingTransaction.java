package dev.extrafun.spring.once;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * A transaction whose listeners may be running. Spring leaves its connection bound meanwhile, so a {@code Transactional}
 * method that a listener calls seems to take part in it, with fresh synchronizations and no commit to come.
 */
record EndingTransaction(
        TransactionExecution transaction,
        List<Object> resources,
        @Nullable EndingTransaction outer) {

    private static final ThreadLocal<EndingTransaction> INNERMOST = new ThreadLocal<>();

    static void enter(TransactionExecution transaction) {
        EndingTransaction ending = innermost();
        if (ending == null || ending.transaction != transaction) {
            List<Object> resources = new ArrayList<>(
                    TransactionSynchronizationManager.getResourceMap().values());
            INNERMOST.set(new EndingTransaction(transaction, resources, ending));
        }
    }

    static void leave(TransactionExecution transaction) {
        EndingTransaction ending = innermost();
        if (ending != null && ending.transaction == transaction) {
            INNERMOST.set(ending.outer);
        }
    }

    /** Whether this thread is still in such a transaction. A new one would have bound a resource of its own. */
    static boolean isCurrent() {
        EndingTransaction ending = innermost();
        return ending != null
                && ending.resources.containsAll(
                        TransactionSynchronizationManager.getResourceMap().values());
    }

    /** Skips those that never left: Spring calls no listener if a callback's veto is a {@code TransactionException}. */
    private static @Nullable EndingTransaction innermost() {
        EndingTransaction ending = INNERMOST.get();
        while (ending != null && ending.transaction.isCompleted()) {
            ending = ending.outer;
        }
        return ending;
    }
}
