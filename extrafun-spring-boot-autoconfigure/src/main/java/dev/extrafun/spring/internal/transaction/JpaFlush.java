package dev.extrafun.spring.internal.transaction;

import jakarta.persistence.EntityManager;
import jakarta.persistence.RollbackException;
import java.lang.reflect.Method;
import org.springframework.dao.DataAccessException;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ReflectionUtils;

/** Writes ahead of a JPA commit what that commit would write, and fails as it would fail. */
final class JpaFlush {

    private JpaFlush() {}

    static void of(PlatformTransactionManager manager, TransactionExecution execution) {
        if (manager instanceof JpaTransactionManager jpa
                && execution instanceof TransactionStatus status
                && status.isNewTransaction()
                && !status.isReadOnly()
                && !status.isRollbackOnly()
                && TransactionSynchronizationManager.getResource(jpa.getResourceFactory())
                        instanceof EntityManagerHolder holder
                && flushesAtCommit(holder.getEntityManager())) {
            status.flush();
        }
    }

    /** Handlers know a failed validation, for one, in the wrapping that the commit gives it. */
    static RuntimeException asFailedCommit(RuntimeException failure) {
        return failure instanceof DataAccessException
                ? failure
                : new TransactionSystemException(
                        "Could not commit JPA transaction",
                        new RollbackException("Error while committing the transaction", failure));
    }

    /** JPA itself has no name for Hibernate's manual mode. */
    private static boolean flushesAtCommit(EntityManager entities) {
        Object session = entities.getDelegate();
        Method mode = ReflectionUtils.findMethod(session.getClass(), "getHibernateFlushMode");
        return mode == null
                || !String.valueOf(ReflectionUtils.invokeMethod(mode, session)).equals("MANUAL");
    }
}
