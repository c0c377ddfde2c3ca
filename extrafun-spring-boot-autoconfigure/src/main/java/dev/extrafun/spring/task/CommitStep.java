package dev.extrafun.spring.task;

import dev.extrafun.spring.internal.transaction.FollowedTransaction;
import dev.extrafun.spring.internal.transaction.Transactions;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import java.util.concurrent.CancellationException;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Sits inside the transaction of a {@code @WithTimeout} method, and makes the transaction's fate and the limit's one
 * decision: the caller never hears "expired" about work that committed.
 */
final class CommitStep implements MethodInterceptor {

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        FollowedTransaction transaction = Transactions.current();
        // A manager without synchronizations, such as Kafka's, leaves the decision to the guard of each transaction.
        if (transaction == null || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return call.proceed();
        }
        TransactionStatus status = TransactionAspectSupport.currentTransactionStatus();
        TaskContext limit = TaskContext.current();
        Object result;
        try {
            // The limit may have run out during the wait for a connection.
            limit.checkpoint();
            result = call.proceed();
        } catch (Throwable thrown) {
            try {
                // Spring commits after a checked exception.
                decide(transaction, status, limit);
            } catch (DeadlineExceededException | CancellationException reportedByTheTimeout) {
                // The timeout advice throws this too, with what the body threw attached.
            }
            throw thrown;
        }
        decide(transaction, status, limit);
        return result;
    }

    private static void decide(FollowedTransaction transaction, TransactionStatus status, TaskContext limit) {
        if (status.isNewTransaction() && !status.isRollbackOnly() && !limit.isCancelled()) {
            transaction.commitTogetherWith(limit);
            return;
        }
        try {
            limit.commit();
        } catch (DeadlineExceededException | CancellationException stopped) {
            status.setRollbackOnly();
            throw stopped;
        }
    }
}
