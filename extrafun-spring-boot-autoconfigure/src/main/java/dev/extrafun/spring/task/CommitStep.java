package dev.extrafun.spring.task;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import java.util.concurrent.CancellationException;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Sits inside the transaction of a {@code @WithTimeout} method, and makes the transaction's fate and the limit's one
 * decision: the caller never hears "expired" about work that committed.
 */
final class CommitStep implements MethodInterceptor {

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (!TransactionSynchronizationManager.isActualTransactionActive()) {
            return call.proceed();
        }
        TransactionStatus transaction = TransactionAspectSupport.currentTransactionStatus();
        TaskContext context = TaskContext.current();
        Object result;
        try {
            // The limit may have run out during the wait for a connection.
            context.checkpoint();
            result = call.proceed();
        } catch (Throwable thrown) {
            try {
                // Spring commits after a checked exception, and InterruptedException is one.
                decide(transaction, context);
            } catch (DeadlineExceededException | CancellationException reportedByTheTimeout) {
                // The timeout advice throws this too, with what the body threw attached.
            }
            throw thrown;
        }
        decide(transaction, context);
        return result;
    }

    private static void decide(TransactionStatus transaction, TaskContext context) {
        if (transaction.isNewTransaction() && !transaction.isRollbackOnly() && !context.isCancelled()) {
            TransactionSynchronizationManager.registerSynchronization(new BeforeCommit(context));
            return;
        }
        try {
            context.commit();
        } catch (DeadlineExceededException | CancellationException stopped) {
            transaction.setRollbackOnly();
            throw stopped;
        }
    }

    /** Registered last and with the lowest precedence, so that the other callbacks run within the limit. */
    private record BeforeCommit(TaskContext context) implements TransactionSynchronization {

        @Override
        public void beforeCommit(boolean readOnly) {
            context.commit();
        }
    }
}
