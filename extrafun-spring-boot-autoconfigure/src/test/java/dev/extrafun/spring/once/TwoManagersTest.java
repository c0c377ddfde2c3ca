package dev.extrafun.spring.once;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

/** A result counts only if every transaction that it ran in commits. */
class TwoManagersTest {

    /** The manager of a second database, whose next commit a test can make fail. */
    static class OtherManager extends JdbcTransactionManager {
        private static final long serialVersionUID = 1L;

        boolean failNextCommit;

        OtherManager() {
            super(new DriverManagerDataSource(Shop.newH2()));
        }

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            if (failNextCommit) {
                failNextCommit = false;
                doRollback(status);
                throw new TransactionSystemException("a deferred constraint failed");
            }
            super.doCommit(status);
        }
    }

    static class Warehouse {
        @Bean(defaultCandidate = false)
        static OtherManager otherTx() {
            return new OtherManager();
        }

        @Transactional("otherTx")
        @Once(name = "reserve", key = "#id", durable = true)
        public String reserve(String id, Supplier<String> body) {
            return body.get();
        }

        @Transactional("otherTx")
        @Once(name = "ship", key = "#id", durable = true)
        public CompletableFuture<String> ship(String id, CompletableFuture<String> stage) {
            return stage;
        }
    }

    @Nested
    class OnFiles extends Rules {
        @Override
        Shop open(Path directory) {
            return new Shop(Shop.newH2(), Shop.Access.JDBC, Shop.Proxies.CLASS, "file", directory, Warehouse.class);
        }
    }

    @Nested
    @Tag("server")
    class OnPostgresWithJpa extends Rules {
        @Override
        Shop open(Path directory) {
            String url = TestServers.postgres().newDatabase().url();
            return new Shop(url, Shop.Access.JPA, Shop.Proxies.CLASS, "jdbc", directory, Warehouse.class);
        }

        @Test
        void aRecordThatHasCommittedWithItsDataOutlivesTheRollbackOfAnotherDatabase() {
            new TransactionTemplate(other()).executeWithoutResult(status -> {
                pay();
                status.setRollbackOnly();
            });
            assertThat(pay()).isEqualTo("run 1");
            assertThat(shop.bookings(id)).isEqualTo(1);
        }

        @Test
        void aCallerWhoseManagerIsNoBeanIsJoinedToo() {
            TransactionTemplate unknown =
                    new TransactionTemplate(new JdbcTransactionManager(shop.context.getBean(DataSource.class)));
            unknown.executeWithoutResult(status -> {
                reserve();
                status.setRollbackOnly();
            });
            unknown.executeWithoutResult(status -> failToReserve());
            unknown.executeWithoutResult(status -> reserve());
            assertThat(reserve()).isEqualTo("run 3");
        }
    }

    abstract static class Rules extends ShopFixture {

        @Test
        void aResultThatBothCommitIsSeenInTheCallersTransactionAndAfterIt() {
            shop.transaction()
                    .executeWithoutResult(
                            status -> assertThat(List.of(reserve(), reserve())).containsOnly("run 1"));
            assertThat(reserve()).isEqualTo("run 1");
        }

        @Test
        void aFailedInnerCommitFreesTheKeyThoughTheCallerCommits() {
            shop.transaction().executeWithoutResult(status -> failToReserve());
            assertThat(reserve()).isEqualTo("run 2");
        }

        @Test
        void theCallerCanTryAgainInTheSameTransaction() {
            shop.transaction().executeWithoutResult(status -> {
                failToReserve();
                assertThat(reserve()).isEqualTo("run 2");
            });
            assertThat(reserve()).isEqualTo("run 2");
        }

        @Test
        void theCallersRollbackFreesTheKeyThoughTheInnerTransactionCommitted() {
            shop.transaction().executeWithoutResult(status -> {
                reserve();
                status.setRollbackOnly();
            });
            assertThat(reserve()).isEqualTo("run 2");
        }

        @Test
        void aListenerOfTheInnerTransactionStillTakesPartInTheOuterOne() {
            shop.transaction().executeWithoutResult(status -> {
                Ending.COMMIT.of(new TransactionTemplate(other()), () -> till.plain(id, this::work));
                status.setRollbackOnly();
            });
            assertThat(till.plain(id, this::work)).isEqualTo("run 2");
        }

        @ParameterizedTest
        @ValueSource(booleans = {true, false})
        void aStageThatCompletesBetweenTheTwoEndsSharesTheFateOfTheOuterOne(boolean commits) {
            shop.transaction().executeWithoutResult(status -> {
                CompletableFuture<String> stage = new CompletableFuture<>();
                CompletableFuture<String> first = warehouse().ship(id, stage);
                stage.complete("first");
                assertThat(first).succeedsWithin(Duration.ofSeconds(20));
                if (!commits) {
                    status.setRollbackOnly();
                }
            });
            assertThat(warehouse().ship(id, completedFuture("second")))
                    .succeedsWithin(Duration.ofSeconds(20))
                    .isEqualTo(commits ? "first" : "second");
        }

        @Test
        void aStageThatOutlivesBothIsRecorded() {
            CompletableFuture<String> stage = new CompletableFuture<>();
            CompletableFuture<String> first =
                    shop.transaction().execute(status -> warehouse().ship(id, stage));
            stage.complete("first");

            assertThat(first).succeedsWithin(Duration.ofSeconds(20));
            assertThat(warehouse().ship(id, completedFuture("second"))).isCompletedWithValue("first");
        }

        final void failToReserve() {
            other().failNextCommit = true;
            assertThatThrownBy(this::reserve).isInstanceOf(TransactionSystemException.class);
        }

        final String reserve() {
            return warehouse().reserve(id, this::work);
        }

        final OtherManager other() {
            return shop.context.getBean("otherTx", OtherManager.class);
        }

        private Warehouse warehouse() {
            return shop.context.getBean(Warehouse.class);
        }
    }
}
