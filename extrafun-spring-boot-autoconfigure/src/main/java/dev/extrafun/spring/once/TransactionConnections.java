package dev.extrafun.spring.once;

import java.sql.Connection;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Finds the connection on which the current transaction runs. */
final class TransactionConnections {

    private TransactionConnections() {}

    static @Nullable Connection to(DataSource dataSource) {
        Probe probe = new Probe(dataSource);
        if (!(TransactionSynchronizationManager.getResource(probe.getResourceFactory())
                instanceof ConnectionHolder holder)) {
            return null;
        }
        // JdbcTemplate also binds a connection that it merely borrowed inside a transaction on something else. Such a
        // holder is synchronized but has no transaction; the one that a JPA transaction binds is not synchronized.
        boolean transactional = !holder.isSynchronizedWithTransaction() || probe.seesTransaction();
        return transactional ? holder.getConnection() : null;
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
