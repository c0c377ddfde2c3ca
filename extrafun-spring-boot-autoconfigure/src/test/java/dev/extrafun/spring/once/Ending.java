package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The ways in which a transaction ends. Spring tells its listeners of each differently. */
enum Ending {
    COMMIT,
    ROLLBACK,
    VETO,
    /**
     * Spring takes a {@code TransactionException} for a failure of the commit itself, and does not roll back. Hibernate then
     * never returns the connection, so this ending is for plain JDBC.
     */
    VETO_WITH_AN_UNKNOWN_OUTCOME;

    /** Runs a transaction that ends this way, with {@code afterwards} as its after-completion callback. */
    void of(TransactionTemplate transaction, Runnable afterwards) {
        of(transaction, () -> {}, afterwards);
    }

    void of(TransactionTemplate transaction, Runnable body, Runnable afterwards) {
        RuntimeException veto = switch (this) {
            case COMMIT, ROLLBACK -> null;
            case VETO -> new ArithmeticException();
            case VETO_WITH_AN_UNKNOWN_OUTCOME -> new TransactionTimedOutException("late");
        };
        Throwable thrown = catchThrowable(() -> transaction.executeWithoutResult(status -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    if (veto != null) {
                        throw veto;
                    }
                }

                @Override
                public void afterCompletion(int outcome) {
                    afterwards.run();
                }
            });
            body.run();
            if (this == ROLLBACK) {
                status.setRollbackOnly();
            }
        }));
        assertThat(thrown).isSameAs(veto);
    }
}
