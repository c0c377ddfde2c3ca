package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;

import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;

/** After an SQL error, PostgreSQL answers the commit with a rollback, and its driver reports a success. */
@Tag("server")
class SwallowedSqlErrorTest {

    @Nested
    class FilesWithJdbc extends Rules {
        @Override
        Shop open(Path directory) {
            return onPostgres(Shop.Access.JDBC, "file", directory);
        }

        @Test
        void anErrorBehindASavepointDoesNoHarm() {
            till.pay(id, 10, () -> {
                shop.transaction(PROPAGATION_NESTED).executeWithoutResult(nested -> {
                    swallowAnError();
                    nested.setRollbackOnly();
                });
                return book();
            });
            assertThat(pay()).isEqualTo("run 1");
            assertThat(shop.bookings(id)).isEqualTo(1);
        }
    }

    @Nested
    class RedisWithJpa extends Rules {
        @Override
        Shop open(Path directory) {
            return onPostgres(Shop.Access.JPA, "redis", directory);
        }
    }

    abstract static class Rules extends ShopFixture {

        static Shop onPostgres(Shop.Access access, String store, Path directory) {
            return new Shop(TestServers.postgres().newDatabase().url(), access, Shop.Proxies.CLASS, store, directory);
        }

        @Test
        void workThatTheServerRolledBackRunsAgain() {
            till.pay(id, 10, this::bookAndSwallowAnError);
            assertThat(shop.bookings(id)).isZero();
            assertThat(pay()).isEqualTo("run 2");
            assertThat(shop.bookings(id)).isEqualTo(1);
        }

        @Test
        void soItDoesWhenTheCallerSwallowsTheErrorLater() {
            shop.transaction().executeWithoutResult(status -> {
                till.plain(id, this::work);
                swallowAnError();
            });
            assertThat(till.plain(id, this::work)).isEqualTo("run 2");
        }

        @Test
        void soItDoesInMemory() {
            till.payInMemory(id, this::bookAndSwallowAnError);
            assertThat(till.payInMemory(id, this::book)).isEqualTo("run 2");
        }

        private String bookAndSwallowAnError() {
            shop.sql.update("INSERT INTO booking VALUES (?, ?)", id, id);
            swallowAnError();
            return work();
        }

        void swallowAnError() {
            assertThatThrownBy(() -> shop.sql.execute("SELECT 1 / 0")).isInstanceOf(DataAccessException.class);
        }
    }
}
