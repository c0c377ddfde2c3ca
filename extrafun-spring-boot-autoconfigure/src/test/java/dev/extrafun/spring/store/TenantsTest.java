package dev.extrafun.spring.store;

import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A data source that leads each thread to its tenant's database or schema. */
@Tag("server")
class TenantsTest {

    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    private static SqlServer databaseA;
    private static SqlServer databaseB;

    private final String name = UUID.randomUUID().toString();
    private final HikariDataSource poolA = databaseA.pool(2);
    private final HikariDataSource poolB = databaseB.pool(2);
    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class, OnceAutoConfiguration.class))
            .withPropertyValues(
                    "extrafun.once.lease=600ms",
                    "extrafun.store.type=jdbc",
                    "extrafun.store.jdbc.initialize-schema=always");

    enum Wrapper {
        NONE,
        LAZY,
        SPRING_AOP,
        JDK_PROXY;

        DataSource around(DataSource router) {
            return switch (this) {
                case NONE -> router;
                case LAZY -> new LazyConnectionDataSourceProxy(router);
                case SPRING_AOP -> (DataSource) new ProxyFactory(router).getProxy();
                case JDK_PROXY ->
                    (DataSource) Proxy.newProxyInstance(
                            TenantsTest.class.getClassLoader(),
                            new Class<?>[] {DataSource.class},
                            (self, method, arguments) -> method.invoke(router, arguments));
            };
        }
    }

    @BeforeAll
    static void createDatabases() {
        databaseA = TestServers.postgres().newDatabase();
        databaseB = TestServers.postgres().newDatabase();
    }

    @AfterEach
    void close() {
        TENANT.remove();
        poolA.close();
        poolB.close();
    }

    @ParameterizedTest
    @EnumSource
    void aKeyIsAwaitedRenewedAndRecordedWhereItWasClaimed(Wrapper wrapper) {
        application.withBean(DataSource.class, () -> wrapper.around(router())).run(context -> {
            OnceOperation<String> charge = charge(context.getBean(OnceRunner.class));
            CompletableFuture<String> work = new CompletableFuture<>();
            TENANT.set("a");
            CompletableFuture<String> ofA = charge.callAsync("order", 10, () -> work);

            TENANT.set("b");
            assertThat(charge.call("order", 20, () -> "for b")).isEqualTo("for b");
            awaitRenewalIn(databaseA);
            work.complete("for a");

            assertThat(resultOf(ofA)).isEqualTo("for a");
            assertThat(charge.call("order", 20, () -> "again")).isEqualTo("for b");
            TENANT.set("a");
            assertThat(charge.call("order", 10, () -> "again")).isEqualTo("for a");
        });
    }

    @Test
    void aStageThatOutlivesItsTransactionStaysInThatDatabase() {
        DataSource router = router();
        application.withBean(DataSource.class, () -> router).run(context -> {
            OnceOperation<String> charge = charge(context.getBean(OnceRunner.class));
            CompletableFuture<String> work = new CompletableFuture<>();
            TENANT.set("b");
            CompletableFuture<String> own = new TransactionTemplate(new JdbcTransactionManager(router))
                    .execute(transaction -> charge.callAsync("order", () -> work));

            awaitRenewalIn(databaseB);
            work.complete("for b");

            assertThat(resultOf(own)).isEqualTo("for b");
            assertThat(charge.call("order", () -> "again")).isEqualTo("for b");
        });
    }

    @Test
    void stateStaysWhereItWasRestoredFromWhicheverTenantAsksToStoreIt() {
        application.withBean(DataSource.class, this::router).run(context -> {
            SnapshotStore snapshots = context.getBean(Store.class).snapshots();
            SnapshotId id = new SnapshotId("default", name);
            TENANT.set("a");
            assertThat(snapshots.current(id)).isEmpty();

            TENANT.set("b");
            snapshots.keep(id, "copy", new byte[] {1});

            TENANT.set("a");
            assertThat(snapshots.kept(id)).containsOnlyKeys("copy");
            assertThat(poolB.isRunning()).isFalse();
        });
    }

    @Test
    void aRouterNeedsNoTenantAtStartUp() {
        application.withBean(DataSource.class, this::router).run(context -> {
            OnceRunner runner = context.getBean(OnceRunner.class);
            charge(runner);

            runner.verifyStore();

            assertThat(poolA.isRunning() || poolB.isRunning()).isFalse();
        });
    }

    @Test
    void aWrapperThatChoosesASchemaIsNotGoneAround() {
        databaseA.execute("CREATE SCHEMA a");
        DataSource bySchema = new DelegatingDataSource(poolA) {
            @Override
            public Connection getConnection() throws SQLException {
                Connection connection = super.getConnection();
                connection.setSchema("a");
                return connection;
            }
        };
        application.withBean(DataSource.class, () -> bySchema).run(context -> {
            assertThat(charge(context.getBean(OnceRunner.class)).call(() -> "done"))
                    .isEqualTo("done");

            assertThat(sql(databaseA)
                            .queryForList("SELECT name FROM a.extrafun_once WHERE result IS NOT NULL", String.class))
                    .containsExactly(name);
        });
    }

    private OnceOperation<String> charge(OnceRunner runner) {
        return runner.operation(name).durable(String.class);
    }

    private void awaitRenewalIn(SqlServer database) {
        String lease = "SELECT lease_until FROM extrafun_once WHERE name = ?";
        long before = sql(database).queryForObject(lease, long.class, name);
        until(() -> sql(database).queryForObject(lease, long.class, name) > before);
    }

    private static JdbcTemplate sql(SqlServer database) {
        return new JdbcTemplate(new DriverManagerDataSource(database.url()));
    }

    /** It has no default, so a thread without a tenant gets no connection. */
    private DataSource router() {
        AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
            @Override
            protected Object determineCurrentLookupKey() {
                return TENANT.get();
            }
        };
        router.setTargetDataSources(Map.of("a", poolA, "b", poolB));
        router.afterPropertiesSet();
        return router;
    }
}
