package dev.extrafun.spring.web;

import dev.extrafun.spring.internal.transaction.FollowedTransaction;
import dev.extrafun.spring.internal.transaction.Transactions;
import org.springframework.util.ClassUtils;

/**
 * JPA sets versions and generated columns when it flushes, which is usually at the commit. An idempotent handler's result
 * is rendered before that, and must show the same values as it would afterwards.
 */
final class PendingWrites {

    private static final boolean TRANSACTIONS_PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.TransactionStatus", PendingWrites.class.getClassLoader());

    private PendingWrites() {}

    static void flush() {
        FollowedTransaction transaction = TRANSACTIONS_PRESENT ? Transactions.current() : null;
        if (transaction != null) {
            transaction.flushAhead();
        }
    }
}
