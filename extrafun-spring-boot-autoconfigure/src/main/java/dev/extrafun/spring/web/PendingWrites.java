package dev.extrafun.spring.web;

import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * JPA sets versions and generated columns when it flushes, which is usually at the commit. An idempotent handler's result
 * is rendered before that, and must show the same values as it would afterwards.
 */
final class PendingWrites {

    private static final boolean TRANSACTIONS = ClassUtils.isPresent(
            "org.springframework.transaction.TransactionStatus", PendingWrites.class.getClassLoader());

    private PendingWrites() {}

    static void flush() {
        if (TRANSACTIONS) {
            Transactions.flush();
        }
    }

    /** A class of its own, loaded only where there are transactions. */
    private static final class Transactions {

        static void flush() {
            if (!TransactionSynchronizationManager.isActualTransactionActive()) {
                return;
            }
            TransactionStatus transaction;
            try {
                transaction = TransactionAspectSupport.currentTransactionStatus();
            } catch (NoTransactionException begunByAFilter) {
                // That one outlasts the rendering of any handler's result.
                return;
            }
            if (!transaction.isRollbackOnly()) {
                transaction.flush();
            }
        }
    }
}
