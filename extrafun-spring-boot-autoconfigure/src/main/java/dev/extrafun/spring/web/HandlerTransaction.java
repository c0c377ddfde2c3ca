package dev.extrafun.spring.web;

import dev.extrafun.spring.internal.transaction.FollowedTransaction;
import dev.extrafun.spring.internal.transaction.Transactions;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The transaction that an idempotent handler runs in, if there is one. */
final class HandlerTransaction {

    private static final boolean TRANSACTIONS_PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.TransactionStatus", HandlerTransaction.class.getClassLoader());

    private HandlerTransaction() {}

    /**
     * JPA sets versions and generated columns when it flushes, which is usually at the commit. The handler's result is
     * rendered before that, and must show the same values as it would afterwards.
     */
    static void flush() {
        FollowedTransaction transaction = current();
        if (transaction != null) {
            transaction.flushAhead();
        }
    }

    /** Nothing can be recorded in a transaction that the database has given up, as after a caught duplicate key. */
    static boolean rollBackIfAborted() {
        FollowedTransaction transaction = current();
        return transaction != null && transaction.rollBackIfAborted();
    }

    private static @Nullable FollowedTransaction current() {
        return TRANSACTIONS_PRESENT ? Transactions.current() : null;
    }
}
