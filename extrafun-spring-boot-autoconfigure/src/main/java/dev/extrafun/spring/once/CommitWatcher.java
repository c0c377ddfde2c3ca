package dev.extrafun.spring.once;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.transaction.ConfigurableTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Lets a durable call from an {@code afterCommit} callback know that its transaction is over. Spring still reports it as
 * active there, and only a synchronization that was registered before the commit can tell otherwise.
 */
final class CommitWatcher implements BeanPostProcessor {

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof PlatformTransactionManager && bean instanceof ConfigurableTransactionManager manager) {
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(new Listener());
            manager.setTransactionExecutionListeners(listeners);
        }
        return bean;
    }

    private static final class Listener implements TransactionExecutionListener {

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
                    && !TransactionSynchronizationManager.getSynchronizations().isEmpty();
        }
    }
}
