package dev.extrafun.spring.once;

import dev.extrafun.once.OnceRunner;
import dev.extrafun.once.OnceTransaction;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * A Spring transaction as core sees it. It is one of the transaction's synchronizations, so Spring suspends and resumes
 * it along with the transaction, and it is the first of them, so that after-commit listeners find its keys settled.
 */
final class SpringTransaction implements OnceTransaction, TransactionSynchronization, PriorityOrdered {

    private static final boolean JDBC_PRESENT = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", SpringTransaction.class.getClassLoader());

    private final List<Listener> listeners = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> listenersAtSavepoint = new IdentityHashMap<>(2);
    private boolean finished;

    private SpringTransaction() {}

    @SuppressWarnings("NullAway") // It does not see that the supplier may give null.
    static void connect(OnceRunner.Builder runner) {
        runner.transactions(SpringTransaction::current);
    }

    /** The transaction that is open on this thread, or null. */
    static @Nullable SpringTransaction current() {
        if (!TransactionSynchronizationManager.isActualTransactionActive()
                || !TransactionSynchronizationManager.isSynchronizationActive()) {
            return null;
        }
        for (TransactionSynchronization synchronization : TransactionSynchronizationManager.getSynchronizations()) {
            if (synchronization instanceof SpringTransaction known) {
                return known.finished ? null : known;
            }
        }
        if (EndingTransaction.isCurrent()) {
            return null;
        }
        SpringTransaction first = new SpringTransaction();
        TransactionSynchronizationManager.registerSynchronization(first);
        return first;
    }

    @Override
    public boolean isReadOnly() {
        return TransactionSynchronizationManager.isCurrentTransactionReadOnly();
    }

    @Override
    public @Nullable Connection connectionTo(DataSource dataSource) {
        return JDBC_PRESENT ? TransactionConnections.to(dataSource) : null;
    }

    @Override
    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void savepoint(Object savepoint) {
        listenersAtSavepoint.put(savepoint, listeners.size());
    }

    @Override
    public void savepointRollback(Object savepoint) {
        // A savepoint that is not known here is older than every listener.
        endFrom(Math.min(listenersAtSavepoint.getOrDefault(savepoint, 0), listeners.size()), false);
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        List.copyOf(listeners).forEach(Listener::beforeCommit);
    }

    @Override
    public void afterCommit() {
        afterCompletion(STATUS_COMMITTED);
    }

    @Override
    public void afterCompletion(int status) {
        finished = true;
        // An unknown outcome reaches the caller as a failure, so the key has to be free for its retry.
        endFrom(0, status == STATUS_COMMITTED);
    }

    private void endFrom(int first, boolean committed) {
        List<Listener> tail = listeners.subList(first, listeners.size());
        List<Listener> ending = List.copyOf(tail);
        tail.clear();
        ending.forEach(listener -> listener.ended(committed));
    }
}
