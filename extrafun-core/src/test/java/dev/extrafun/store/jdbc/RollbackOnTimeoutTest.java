package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.testing.TestServers;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On a server where a lock timeout rolls back the whole transaction, a claim must not go on as if nothing had happened. */
@Tag("server")
class RollbackOnTimeoutTest {

    private static final ClaimStore.Key KEY = new ClaimStore.Key("charge", "0".repeat(64));

    @Test
    void aClaimThatHasLostItsTransactionFails() throws Exception {
        try (HikariDataSource pool =
                        TestServers.newMariadb("--innodb-rollback-on-timeout").pool(3);
                Connection holder = pool.getConnection();
                Connection waiter = pool.getConnection();
                Statement setting = waiter.createStatement()) {
            ClaimStore claims = new JdbcStore(pool, StoreSettings.of("test"), SchemaInitialization.ALWAYS).claims();
            claims.verify();
            holder.setAutoCommit(false);
            waiter.setAutoCommit(false);
            setting.execute("SET innodb_lock_wait_timeout = 0");
            ClaimStore waiting = join(claims, freeingOnFailure(Connection.class, waiter, holder));

            // After a second, a claim begins with the check for a deadlock.
            for (Duration waited : new Duration[] {Duration.ZERO, Duration.ofSeconds(1)}) {
                join(claims, holder).claim(newClaim(), Duration.ZERO);
                Thread.sleep(waited.toMillis());

                assertThatThrownBy(() -> waiting.claim(newClaim(), Duration.ZERO))
                        .as("after " + waited)
                        .isInstanceOf(StoreException.class);
            }
        }
    }

    private static ClaimStore join(ClaimStore claims, Connection transaction) {
        return claims.joining(dataSource -> transaction).orElseThrow();
    }

    private static Claim newClaim() {
        return new Claim(KEY, UUID.randomUUID().toString().replace("-", ""), null, Duration.ofMinutes(1), null);
    }

    /** Frees the key as soon as a statement of the waiter has been refused, so that its next one would succeed. */
    private static <T> T freeingOnFailure(Class<T> type, Object target, Connection holder) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, arguments) -> {
                    try {
                        Object result = method.invoke(target, arguments);
                        return result instanceof Statement
                                ? freeingOnFailure(method.getReturnType(), result, holder)
                                : result;
                    } catch (InvocationTargetException e) {
                        if (e.getCause() instanceof SQLException) {
                            holder.rollback();
                        }
                        throw e.getCause();
                    }
                }));
    }
}
