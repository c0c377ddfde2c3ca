package dev.extrafun.spring.internal.transaction;

import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.AbstractTransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * Stands between the limits on a thread and one transaction. A stop before the commit rolls the transaction back. From the
 * commit or rollback until the last callback, a shield keeps stops away.
 */
final class CommitGuard {

    private static final boolean JPA_PRESENT = ClassUtils.isPresent(
                    "org.springframework.orm.jpa.JpaTransactionManager", CommitGuard.class.getClassLoader())
            && ClassUtils.isPresent("jakarta.persistence.EntityManager", CommitGuard.class.getClassLoader());

    private final @Nullable PlatformTransactionManager manager;
    private final @Nullable TransactionExecution execution;
    private final @Nullable WorkUnderLimit work;

    private Limit.@Nullable Handle shield;
    private @Nullable RuntimeException deferredFailure;

    CommitGuard(PlatformTransactionManager manager, TransactionExecution execution) {
        this.manager = manager;
        this.execution = execution;
        this.work = WorkUnderLimit.beginHere();
    }

    /** For an adopted transaction. Only its {@link ConnectionTransaction} has seen it begin. */
    CommitGuard() {
        this.manager = null;
        this.execution = null;
        this.work = null;
    }

    /** The last step before the commit. What it throws rolls the transaction back. */
    void decide() {
        boolean tookPendingInterrupt;
        try {
            if (work != null && work.canBeStopped()) {
                flushWithinLimit();
            }
            tookPendingInterrupt = work != null && work.tookPendingInterrupt();
        } finally {
            // Before the check, so that a stop either fails the check or waits for the commit.
            shield();
        }
        try {
            if (work != null) {
                work.requireUndisturbed(tookPendingInterrupt);
            }
        } catch (RuntimeException stopped) {
            if (!(execution instanceof AbstractTransactionStatus nested && nested.hasSavepoint())) {
                throw stopped;
            }
            // After a veto, Spring would pass over the savepoint and doom the whole transaction around it.
            nested.rollbackToHeldSavepoint();
            nested.createAndHoldSavepoint();
            deferredFailure = stopped;
        }
    }

    void decideTogetherWith(TaskContext limit) {
        // Registered last and with the lowest precedence, so that the other callbacks run within the limit.
        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                try {
                    limit.checkpoint();
                    flushWithinLimit();
                    limit.commit();
                } catch (RuntimeException | Error e) {
                    shield();
                    throw e;
                }
            }
        });
    }

    void shield() {
        if (shield == null) {
            shield = WorkUnderLimit.shieldThread();
        }
    }

    void lowerShield() {
        if (shield != null) {
            shield.close();
            shield = null;
        }
    }

    /** Throws what could not be thrown from inside the commit. */
    void throwDeferredFailure() {
        if (deferredFailure != null) {
            throw deferredFailure;
        }
    }

    /** Throws where a rollback would otherwise reach the caller as a normal return, or with an unusual exception. */
    void reportRollback() {
        throwDeferredFailure();
        if (work != null && isRollbackInPlaceOfCommit()) {
            work.requireUndisturbed(false);
        }
    }

    /** JPA writes as part of the commit, where no stop could reach a statement that waits for a lock. */
    private void flushWithinLimit() {
        // Thrown from inside the commit, a TransactionException would keep Spring from rolling back.
        flush(failure -> deferredFailure = failure);
    }

    /** Gives {@code onFailure} the exception with which the commit would have failed, and then throws JPA's own. */
    void flush(Consumer<RuntimeException> onFailure) {
        if (JPA_PRESENT && manager != null && execution != null) {
            try {
                JpaFlush.of(manager, execution);
            } catch (RuntimeException e) {
                onFailure.accept(JpaFlush.asFailedCommit(e));
                throw e;
            }
        }
    }

    /** Spring tells a listener no more than that the transaction rolls back, so the stack has to tell why. */
    private static boolean isRollbackInPlaceOfCommit() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame ->
                                frame.getClassName().equals(AbstractPlatformTransactionManager.class.getName()))
                        .map(StackWalker.StackFrame::getMethodName)
                        .filter(Set.of("commit", "processCommit", "rollback")::contains)
                        .findFirst()
                        .filter("commit"::equals)
                        .isPresent());
    }
}
