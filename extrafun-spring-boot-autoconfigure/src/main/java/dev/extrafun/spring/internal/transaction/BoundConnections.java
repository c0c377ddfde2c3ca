package dev.extrafun.spring.internal.transaction;

import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** The JDBC connections among the resources that Spring has bound to this thread. Without spring-jdbc there are none. */
final class BoundConnections {

    private static final boolean JDBC_PRESENT = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", BoundConnections.class.getClassLoader());

    private BoundConnections() {}

    /** The connection to {@code dataSource}, if it is one of {@code resources}. */
    static @Nullable Connection among(List<Object> resources, DataSource dataSource) {
        if (!JDBC_PRESENT) {
            return null;
        }
        // A manager binds its connection under the target of this proxy.
        DataSource key =
                dataSource instanceof TransactionAwareDataSourceProxy proxy ? proxy.getTargetDataSource() : dataSource;
        return key != null
                        && TransactionSynchronizationManager.getResource(key) instanceof ConnectionHolder holder
                        && resources.contains(holder)
                ? holder.getConnection()
                : null;
    }

    /** The holders of connections that are in a transaction, but not in {@code innermost} or one around it. */
    static List<Object> unclaimed(@Nullable FollowedTransaction innermost) {
        if (!JDBC_PRESENT) {
            return List.of();
        }
        List<Object> unclaimed = new ArrayList<>();
        TransactionSynchronizationManager.getResourceMap().forEach((key, resource) -> {
            if (key instanceof DataSource dataSource
                    && resource instanceof ConnectionHolder holder
                    && !isOwned(holder, innermost)
                    // JdbcTemplate also binds a connection that it merely borrowed inside a transaction on something
                    // else. That holder is synchronized without a transaction; JPA's is not synchronized.
                    && (!holder.isSynchronizedWithTransaction() || new Probe(dataSource).seesTransaction())) {
                unclaimed.add(holder);
            }
        });
        return unclaimed;
    }

    static boolean anyAborted(List<Object> resources) {
        if (JDBC_PRESENT) {
            for (Object resource : resources) {
                if (resource instanceof ConnectionHolder holder && PostgresAbort.hasHappenedOn(holder)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isOwned(Object resource, @Nullable FollowedTransaction innermost) {
        for (FollowedTransaction transaction = innermost; transaction != null; transaction = transaction.outer) {
            if (transaction.owns(resource)) {
                return true;
            }
        }
        return false;
    }

    /** Spring tells only a transaction manager whether a bound connection has a transaction. */
    private static final class Probe extends DataSourceTransactionManager {

        Probe(DataSource dataSource) {
            super(dataSource);
        }

        boolean seesTransaction() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
