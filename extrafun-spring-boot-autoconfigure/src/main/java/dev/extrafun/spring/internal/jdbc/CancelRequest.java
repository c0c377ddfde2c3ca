package dev.extrafun.spring.internal.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Asks the server to stop what a connection is executing. */
final class CancelRequest {

    /**
     * With PostgreSQL's driver, {@code Statement.cancel} cannot be repeated and misses the fetch of further rows. It also
     * keeps the statement from returning until the server has answered, even when the connection has been aborted.
     */
    private static final @Nullable Method POSTGRES_CANCEL = findPostgresCancel();

    private CancelRequest() {}

    static void send(Statement statement, Connection connection) throws SQLException {
        if (POSTGRES_CANCEL != null && connection.isWrapperFor(POSTGRES_CANCEL.getDeclaringClass())) {
            ReflectionUtils.invokeMethod(POSTGRES_CANCEL, connection.unwrap(POSTGRES_CANCEL.getDeclaringClass()));
        } else {
            statement.cancel();
        }
    }

    private static @Nullable Method findPostgresCancel() {
        try {
            return ClassUtils.forName("org.postgresql.PGConnection", CancelRequest.class.getClassLoader())
                    .getMethod("cancelQuery");
        } catch (ReflectiveOperationException noDriver) {
            return null;
        }
    }
}
