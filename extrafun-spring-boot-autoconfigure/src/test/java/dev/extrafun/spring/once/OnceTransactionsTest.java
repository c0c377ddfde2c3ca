package dev.extrafun.spring.once;

import static dev.extrafun.spring.once.Shop.Access.JDBC;
import static dev.extrafun.spring.once.Shop.Access.JPA;
import static dev.extrafun.spring.once.Shop.Proxies.CLASS;
import static dev.extrafun.spring.once.Shop.Proxies.INTERFACE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_NESTED;
import static org.springframework.transaction.interceptor.TransactionAspectSupport.currentTransactionStatus;

import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

class OnceTransactionsTest {

    /** The store is in the application's own database. */
    abstract static class Joined extends TransactionContract {

        @Test
        void theMarkerIsWrittenInTheBusinessTransaction() throws Exception {
            int before = markers();

            shop.transaction().executeWithoutResult(status -> {
                pay();

                assertThat(markers()).isEqualTo(before + 1);
                assertThat(CompletableFuture.supplyAsync(this::markers).join()).isEqualTo(before);
            });

            assertThat(markers()).isEqualTo(before + 1);
        }

        @Test
        void aTransactionOnAnotherDataSourceIsFollowedAndNotJoined() {
            TransactionTemplate other =
                    new TransactionTemplate(new JdbcTransactionManager(new DriverManagerDataSource(Shop.newH2())));

            other.executeWithoutResult(status -> {
                // This binds a connection to the thread, without a transaction.
                int before = markers();
                till.plain(id, this::work);
                assertThat(markers()).isEqualTo(before + 1);
                status.setRollbackOnly();
            });

            assertThat(till.plain(id, this::work)).isEqualTo("run 2");
        }

        private int markers() {
            return shop.sql.queryForObject("SELECT COUNT(*) FROM extrafun_once", Integer.class);
        }
    }

    /** Hibernate offers no savepoints. */
    private static void assertASavepointFreesOnlyLaterKeys(ShopFixture test) {
        test.shop.transaction().executeWithoutResult(status -> {
            test.till.plain(test.id, test::work);
            test.shop.transaction(PROPAGATION_NESTED).executeWithoutResult(nested -> {
                test.pay();
                nested.setRollbackOnly();
            });
            assertThat(test.pay()).isEqualTo("run 3");
        });

        assertThat(List.of(test.till.plain(test.id, test::work), test.pay())).containsExactly("run 1", "run 3");
        assertThat(test.shop.bookings(test.id)).isEqualTo(1);
    }

    @Nested
    class H2WithJpa extends Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(Shop.newH2(), JPA, INTERFACE, "jdbc", directory);
        }
    }

    @Nested
    @Tag("server")
    class PostgresWithJdbc extends Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.postgres().newDatabase().url(), JDBC, INTERFACE, "jdbc", directory);
        }

        @Test
        void aSavepointDoesNotUndoTheResultOfAnEarlierStage() {
            shop.transaction().executeWithoutResult(status -> {
                CompletableFuture<String> stage = new CompletableFuture<>();
                CompletableFuture<String> first = till.staged(id, () -> stage);
                stage.complete("late");
                assertThat(first).succeedsWithin(Duration.ofSeconds(10));
                shop.transaction(PROPAGATION_NESTED).executeWithoutResult(nested -> {
                    assertThat(till.staged(id, CompletableFuture::new)).isCompletedWithValue("late");
                    nested.setRollbackOnly();
                });
            });

            assertThat(till.staged(id, CompletableFuture::new)).isCompletedWithValue("late");
        }

        @Test
        void inMemoryAMethodFollowsItsOwnSavepointAndNoLaterOne() {
            shop.transaction().executeWithoutResult(status -> {
                till.nestedInMemory(id, () -> {
                    currentTransactionStatus().setRollbackOnly();
                    return book();
                });
                till.nestedInMemory(id, () -> {
                    shop.transaction(PROPAGATION_NESTED).executeWithoutResult(inner -> inner.setRollbackOnly());
                    return book();
                });
            });

            assertThat(till.nestedInMemory(id, this::book)).isEqualTo("run 2");
            assertThat(shop.bookings(id)).isEqualTo(1);
        }

        @Test
        void aSavepointFreesOnlyLaterKeys() {
            assertASavepointFreesOnlyLaterKeys(this);
        }
    }

    @Nested
    @Tag("server")
    class PostgresWithJpa extends Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.postgres().newDatabase().url(), JPA, CLASS, "jdbc", directory);
        }
    }

    @Nested
    @Tag("server")
    class MariadbWithJdbc extends Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.mariadb().newDatabase().url(), JDBC, CLASS, "jdbc", directory);
        }

        @Test
        void aSavepointFreesOnlyLaterKeys() {
            assertASavepointFreesOnlyLaterKeys(this);
        }
    }

    @Nested
    @Tag("server")
    class MariadbWithJpa extends Joined {
        @Override
        Shop open(Path directory) {
            return new Shop(TestServers.mariadb().newDatabase().url(), JPA, INTERFACE, "jdbc", directory);
        }
    }

    @Nested
    class FilesWithJdbc extends TransactionContract {
        @Override
        Shop open(Path directory) {
            return new Shop(Shop.newH2(), JDBC, CLASS, "file", directory);
        }

        @Test
        void aSavepointFreesOnlyLaterKeys() {
            assertASavepointFreesOnlyLaterKeys(this);
        }
    }

    @Nested
    @Tag("server")
    class RedisWithJpa extends TransactionContract {
        @Override
        Shop open(Path directory) {
            return new Shop(Shop.newH2(), JPA, CLASS, "redis", directory);
        }
    }
}
