package dev.extrafun.spring.internal.transaction;

import dev.extrafun.internal.FailsAfterCommit;
import dev.extrafun.once.OnceTransaction;
import dev.extrafun.task.TaskContext;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * One Spring transaction: its resources, the limit it began under, and how far it has come. Only its own thread uses it.
 *
 * <p>A manager that we listen to reports the beginning. The transaction of any other manager is adopted when it is first
 * asked for, and followed through its synchronizations alone.
 */
public final class FollowedTransaction implements OnceTransaction, FailsAfterCommit {

    private enum Phase {
        BEGINNING,
        OPEN,
        /** The commit is decided, and no stop can disturb it. */
        COMMITTING,
        /** Committed or rolled back. Its resources stay bound while its callbacks run. */
        ENDED,
        /** The last callback has run. */
        GONE
    }

    /** The transaction that was innermost on the thread when this one began. */
    final @Nullable FollowedTransaction outer;

    /** Null for an adopted transaction. */
    final @Nullable TransactionExecution execution;

    final CommitGuard guard;
    final OutcomeListeners listeners = new OutcomeListeners();

    @Nullable
    RuntimeException failureAfterCommit;

    private final boolean readOnly;

    /** What this transaction has bound to the thread; while it is beginning, what was bound before. */
    private List<Object> resources;

    private Phase phase;

    /** False for a savepoint, which the transaction around it follows, and where the manager has no synchronizations. */
    private boolean hasCallbacks;

    private FollowedTransaction(
            @Nullable FollowedTransaction outer,
            @Nullable TransactionExecution execution,
            CommitGuard guard,
            List<Object> resources) {
        this.outer = outer;
        this.execution = execution;
        this.guard = guard;
        this.resources = resources;
        this.phase = execution == null ? Phase.OPEN : Phase.BEGINNING;
        this.readOnly = execution == null
                ? TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                : execution.isReadOnly();
    }

    static FollowedTransaction beginning(
            PlatformTransactionManager manager, TransactionExecution execution, @Nullable FollowedTransaction outer) {
        return new FollowedTransaction(outer, execution, new CommitGuard(manager, execution), boundResources());
    }

    static FollowedTransaction adopt(@Nullable FollowedTransaction outer) {
        List<Object> connections = BoundConnections.unclaimed(outer);
        // Of several, nothing tells which is the innermost. Then all count as those of a transaction further out.
        List<Object> own = connections.size() == 1 ? connections : List.of();
        FollowedTransaction transaction = new FollowedTransaction(outer, null, new CommitGuard(), own);
        transaction.hasCallbacks = true;
        TransactionCallbacks.register(transaction);
        return transaction;
    }

    void begun() {
        List<Object> bound = boundResources();
        bound.removeAll(resources);
        resources = bound;
        phase = Phase.OPEN;
        hasCallbacks = execution != null
                && execution.isNewTransaction()
                && TransactionSynchronizationManager.isSynchronizationActive();
        if (hasCallbacks) {
            TransactionCallbacks.register(this);
        }
    }

    void committing() {
        guard.decide();
        phase = Phase.COMMITTING;
    }

    void ended(boolean committed) {
        if (phase != Phase.ENDED) {
            phase = Phase.ENDED;
            listeners.ended(committed);
        }
    }

    void leave() {
        phase = Phase.GONE;
        // This takes it off the thread, which then keeps nothing of the application.
        var unused = Transactions.innermost();
        guard.lowerShield();
    }

    /**
     * Makes this transaction's commit and the end of {@code limit} one decision, taken after the callbacks that are
     * registered by now: either it commits and the limit can no longer expire, or it rolls back.
     */
    public void commitTogetherWith(TaskContext limit) {
        guard.decideTogetherWith(limit);
    }

    /** Writes now what a JPA commit would write, and fails as that commit would. */
    public void flushAhead() {
        guard.flush(failure -> {
            throw failure;
        });
    }

    /** Marks the transaction rollback-only if the database has given it up, and returns whether it did. */
    public boolean rollBackIfAborted() {
        if (execution == null || !isAborted()) {
            return false;
        }
        execution.setRollbackOnly();
        return true;
    }

    @Override
    public void failAfterCommit(RuntimeException failure) {
        failureAfterCommit = failure;
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public @Nullable Connection connectionTo(DataSource dataSource) {
        return BoundConnections.among(resources, dataSource);
    }

    @Override
    public void addListener(Listener listener) {
        listeners.add(listener);
    }

    @Override
    public @Nullable OnceTransaction enclosing() {
        FollowedTransaction followed = Transactions.firstActive(outer);
        if (followed != null) {
            return followed;
        }
        List<Object> unclaimed = BoundConnections.unclaimed(Transactions.innermost());
        return unclaimed.isEmpty() ? null : new UnseenTransaction(unclaimed, this);
    }

    /** Whether the database is going to answer the commit with a rollback, and the driver may not say so. */
    boolean isAborted() {
        return BoundConnections.anyAborted(resources);
    }

    boolean owns(Object resource) {
        return phase != Phase.BEGINNING && resources.contains(resource);
    }

    boolean isActive() {
        return hasCallbacks && (phase == Phase.OPEN || phase == Phase.COMMITTING) && isBound();
    }

    boolean isCommitting() {
        return phase == Phase.COMMITTING;
    }

    /** False while the transaction is suspended. One of another manager suspends only its synchronizations. */
    boolean isBound() {
        if (!hasCallbacks || isGone()) {
            return false;
        }
        if (resources.isEmpty()) {
            return phase == Phase.ENDED || TransactionCallbacks.ownerOfCurrentSynchronizations() == this;
        }
        return TransactionSynchronizationManager.getResourceMap().containsValue(resources.get(0));
    }

    boolean isGone() {
        return phase == Phase.GONE || (execution != null && execution.isCompleted());
    }

    private static List<Object> boundResources() {
        return new ArrayList<>(
                TransactionSynchronizationManager.getResourceMap().values());
    }
}
