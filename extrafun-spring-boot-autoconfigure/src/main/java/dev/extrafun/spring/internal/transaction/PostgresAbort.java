package dev.extrafun.spring.internal.transaction;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * After any SQL error, PostgreSQL answers the commit with a rollback, which its driver reports as a success. The driver
 * does know beforehand, and asking it takes no round trip.
 */
final class PostgresAbort {

    private static final @Nullable Method TRANSACTION_STATE = findTransactionState();

    private PostgresAbort() {}

    static boolean hasHappenedOn(ConnectionHolder holder) {
        if (TRANSACTION_STATE == null) {
            return false;
        }
        Class<?> driversOwn = TRANSACTION_STATE.getDeclaringClass();
        try {
            Connection connection = holder.getConnection();
            return connection.isWrapperFor(driversOwn)
                    && String.valueOf(ReflectionUtils.invokeMethod(TRANSACTION_STATE, connection.unwrap(driversOwn)))
                            .equals("FAILED");
        } catch (SQLException broken) {
            // The commit is about to fail, and to say why.
            return false;
        }
    }

    private static @Nullable Method findTransactionState() {
        try {
            return ClassUtils.forName("org.postgresql.core.BaseConnection", PostgresAbort.class.getClassLoader())
                    .getMethod("getTransactionState");
        } catch (ReflectiveOperationException noDriver) {
            return null;
        }
    }
}
