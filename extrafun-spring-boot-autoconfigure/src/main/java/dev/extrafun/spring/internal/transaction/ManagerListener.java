package dev.extrafun.spring.internal.transaction;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;

/** Passes the events of one manager on to its transactions. Spring sends them for new transactions and savepoints. */
record ManagerListener(PlatformTransactionManager manager) implements TransactionExecutionListener {

    /** Does nothing for an object that is no manager, or has the listener already. */
    static void addTo(@Nullable Object candidate) {
        // A proxy may stand for a scoped bean, whose target is found when it is made.
        if (candidate instanceof PlatformTransactionManager manager
                && candidate instanceof ConfigurableTransactionManager configurable
                && !AopUtils.isAopProxy(candidate)) {
            List<TransactionExecutionListener> listeners =
                    new ArrayList<>(configurable.getTransactionExecutionListeners());
            if (listeners.stream().noneMatch(ManagerListener.class::isInstance)) {
                listeners.add(new ManagerListener(manager));
                configurable.setTransactionExecutionListeners(listeners);
            }
        }
    }

    @Override
    public void beforeBegin(TransactionExecution execution) {
        Transactions.enter(FollowedTransaction.beginning(manager, execution, Transactions.innermost()));
    }

    @Override
    public void afterBegin(TransactionExecution execution, @Nullable Throwable failure) {
        FollowedTransaction transaction = Transactions.of(execution);
        if (transaction != null && failure == null) {
            transaction.begun();
        } else if (transaction != null) {
            transaction.leave();
        }
    }

    @Override
    public void beforeCommit(TransactionExecution execution) {
        FollowedTransaction transaction = Transactions.of(execution);
        if (transaction != null) {
            transaction.committing();
        }
    }

    @Override
    public void beforeRollback(TransactionExecution execution) {
        FollowedTransaction transaction = Transactions.of(execution);
        if (transaction != null) {
            transaction.guard.shield();
        }
    }

    @Override
    public void afterCommit(TransactionExecution execution, @Nullable Throwable failure) {
        FollowedTransaction transaction = Transactions.of(execution);
        if (transaction != null) {
            transaction.leave();
            transaction.guard.throwDeferredFailure();
        }
    }

    @Override
    public void afterRollback(TransactionExecution execution, @Nullable Throwable failure) {
        FollowedTransaction transaction = Transactions.of(execution);
        if (transaction != null) {
            transaction.leave();
            if (failure == null) {
                transaction.guard.reportRollback();
            }
        }
    }
}
