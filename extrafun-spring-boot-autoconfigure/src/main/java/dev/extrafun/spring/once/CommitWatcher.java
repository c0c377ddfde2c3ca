package dev.extrafun.spring.once;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Lets a durable call from an {@code afterCommit} callback know that its transaction is over. Spring still reports it as
 * active there, and only a synchronization that was registered before the commit can tell otherwise.
 */
final class CommitWatcher implements BeanPostProcessor {

    private final @Nullable CommitWatcher ofParentContext;
    private volatile boolean watchingVetoes;

    CommitWatcher(@Nullable BeanFactory parent) {
        ofParentContext = parent == null
                ? null
                : parent.getBeanProvider(CommitWatcher.class).getIfUnique();
    }

    /**
     * When a {@code beforeCommit} callback throws, Spring tells no listener before the other callbacks run. Noticing that
     * takes a synchronization in every transaction, so it waits until durable once is in use.
     */
    void watchVetoes() {
        watchingVetoes = true;
    }

    /** A child context uses its parent's runner. */
    private boolean isWatchingVetoes() {
        return watchingVetoes || (ofParentContext != null && ofParentContext.isWatchingVetoes());
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof PlatformTransactionManager && bean instanceof ConfigurableTransactionManager manager) {
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(new Listener());
            manager.setTransactionExecutionListeners(listeners);
        }
        return bean;
    }

    private final class Listener implements TransactionExecutionListener {

        @Override
        public void afterBegin(TransactionExecution transaction, @Nullable Throwable failure) {
            if (isWatchingVetoes()
                    && failure == null
                    && transaction.isNewTransaction()
                    && TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(new VetoWatch(transaction));
            }
        }

        @Override
        public void beforeCommit(TransactionExecution transaction) {
            if (endsWithCallbacks(transaction)) {
                var unused = SpringTransaction.current();
                EndingTransaction.enter(transaction);
            }
        }

        @Override
        public void beforeRollback(TransactionExecution transaction) {
            if (endsWithCallbacks(transaction)) {
                EndingTransaction.enter(transaction);
            }
        }

        @Override
        public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
            EndingTransaction.leave(transaction);
        }

        @Override
        public void afterRollback(TransactionExecution transaction, @Nullable Throwable failure) {
            EndingTransaction.leave(transaction);
        }

        private static boolean endsWithCallbacks(TransactionExecution transaction) {
            return transaction.isNewTransaction()
                    && TransactionSynchronizationManager.isSynchronizationActive()
                    && !TransactionSynchronizationManager.getSynchronizations().stream()
                            .allMatch(VetoWatch.class::isInstance);
        }
    }

    private record VetoWatch(TransactionExecution transaction) implements TransactionSynchronization, PriorityOrdered {

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }

        @Override
        public void afterCompletion(int status) {
            EndingTransaction.enter(transaction);
        }
    }
}
