package dev.extrafun.spring.store;

import static dev.extrafun.once.Callers.pass;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreProperties.OwnPoolMode;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TcpProxy;
import dev.extrafun.testing.TestServers;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;

/** When the store's own connections come and go, beside an application whose pool has a single one. */
@Tag("server")
@ExtendWith(OutputCaptureExtension.class)
class OwnPoolTest {

    private static final String UNKNOWN_LAYER = "cannot tell whether";

    private static SqlServer database;

    /** Both the name of this test's operation and that of its sessions on the server. */
    private final String name = "t" + UUID.randomUUID().toString().replace("-", "");

    private final String url = database.url() + "&ApplicationName=" + name;
    private final HikariDataSource pool = SqlServer.pool(url, 1);
    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class, OnceAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=jdbc", "extrafun.store.jdbc.initialize-schema=always");

    private static final class Measuring extends DelegatingDataSource {
        final AtomicInteger borrowed = new AtomicInteger();

        Measuring(DataSource pool) {
            super(pool);
        }

        @Override
        public Connection getConnection() throws SQLException {
            borrowed.incrementAndGet();
            return super.getConnection();
        }
    }

    @BeforeAll
    static void createDatabase() {
        database = TestServers.postgres().newDatabase();
        new JdbcStore(new DriverManagerDataSource(database.url()), StoreSettings.of("any"), SchemaInitialization.ALWAYS)
                .claims()
                .verify();
    }

    @AfterEach
    void close() {
        pool.close();
    }

    @Test
    void connectionsAndThreadsAppearWithTheFirstCallAndEndWithTheContext() {
        List<Thread> ofOtherTests = poolThreads();
        application.withBean(DataSource.class, () -> pool).run(context -> {
            context.getBean(Store.class);
            assertThat(poolThreads()).isSubsetOf(ofOtherTests);
            assertThat(sessions()).isZero();

            operation(context).call(() -> "done");
            assertThat(sessions()).isPositive();

            context.stop();
            until(() -> sessions() == 0);
            assertThat(operation(context).call(() -> "again")).isEqualTo("done");
            assertThat(poolThreads()).anyMatch(thread -> !ofOtherTests.contains(thread));
        });

        assertThat(poolThreads()).isSubsetOf(ofOtherTests);
        until(() -> sessions() == 0);
    }

    @Test
    void idleConnectionsCloseAndOpenAgainWithRotatedCredentials() throws Exception {
        pool.setJdbcUrl(url.replaceAll("user=[^&]*&password=[^&]*&", ""));
        pool.setUsername(database.user());
        pool.setPassword(database.password());
        database.execute("CREATE ROLE " + name + " LOGIN PASSWORD 'rotated'");
        try (DatabaseRouter router = router(pool, Duration.ofMillis(50))) {
            ConnectionSource calls = router.current().calls();
            assertThat(userOf(calls)).isEqualTo(database.user());
            until(() -> sessions() == 0);

            pool.setUsername(name);
            pool.setPassword("rotated");

            assertThat(userOf(calls)).isEqualTo(name);
            assertThat(pool.isRunning()).isFalse();
        }
    }

    @Test
    void theApplicationsPoolStandsInWhenTheServerAllowsNoMoreConnections(CapturedOutput output) throws Exception {
        database.execute("CREATE ROLE " + name + " LOGIN PASSWORD 'few' CONNECTION LIMIT 1");
        pool.setJdbcUrl(url.replaceAll("user=[^&]*&password=[^&]*", "user=" + name + "&password=few"));
        pool.getConnection().close();

        try (DatabaseRouter router = router(pool, DatabaseRouter.IDLE_TIME)) {
            assertThat(userOf(router.current().calls())).isEqualTo(name);
        }
        assertThat(output).contains("uses the application's until it can");
    }

    @Test
    void blockedStatementsLetOthersByUpToALimitAndNeverHoldUpARenewal() throws Exception {
        CountDownLatch lockReleased = new CountDownLatch(1);
        AtomicInteger inside = new AtomicInteger();
        try (DatabaseRouter router = router(pool, DatabaseRouter.IDLE_TIME)) {
            DatabaseRoute route = router.current();
            List<Future<Boolean>> blocked = new ArrayList<>();
            for (int i = 0; i < 2; i++) {
                blocked.add(start(() -> route.calls().use(null, connection -> {
                    inside.incrementAndGet();
                    pass(lockReleased);
                    return true;
                })));
            }
            until(() -> inside.get() == 2);

            assertThatThrownBy(() -> route.calls().use(Duration.ofMillis(500), Connection::isClosed))
                    .hasMessageContaining("came free within 500ms");
            assertThat(userOf(route.renewals())).isEqualTo(database.user());

            lockReleased.countDown();
            for (Future<Boolean> statement : blocked) {
                resultOf(statement);
            }
        }
    }

    @Test
    void aRenewalGivesUpOnAConnectionThatHasGoneSilent() {
        try (TcpProxy proxy = new TcpProxy(database.address());
                HikariDataSource distant = database.through(proxy).pool(1)) {
            application.withBean(DataSource.class, () -> distant).run(context -> {
                ClaimStore claims = context.getBean(Store.class).claims();
                ClaimStore.Claim claim = new ClaimStore.Claim(
                        new ClaimStore.Key(name, "0".repeat(64)), "0".repeat(32), null, Duration.ofSeconds(1), null);
                claims.claim(claim, Duration.ZERO);
                until(() -> renews(claims, claim));

                proxy.freeze();
                assertThat(resultOf(start(() -> renews(claims, claim)))).isFalse();
                proxy.restore();

                until(() -> renews(claims, claim));
            });
        }
    }

    @Test
    void springsWrappersAndAStoreBeanOfOnesOwnGetThePoolToo(CapturedOutput output) {
        DataSource wrapped = new TransactionAwareDataSourceProxy(new LazyConnectionDataSourceProxy(pool));
        application
                .withBean(Store.class, () -> new JdbcStore(wrapped, StoreSettings.of(name), SchemaInitialization.NEVER))
                .run(this::assertAWholeCallNeedsNoFreeConnection);

        assertThat(output).doesNotContain(UNKNOWN_LAYER);
    }

    @Test
    void theWrapperThatCancelsStatementsIsLookedThrough(CapturedOutput output) {
        application
                .withConfiguration(AutoConfigurations.of(TaskAutoConfiguration.class))
                .withPropertyValues("extrafun.tasks.cancel-jdbc=true")
                .withBean(DataSource.class, () -> pool)
                .run(context -> {
                    assertThat(context.getBean(DataSource.class)).isNotSameAs(pool);
                    assertAWholeCallNeedsNoFreeConnection(context);
                });

        assertThat(output).doesNotContain(UNKNOWN_LAYER);
    }

    @Test
    void behindAnUnknownWrapperOnlyTheClaimNeedsAFreeConnection(CapturedOutput output) {
        Measuring wrapper = new Measuring(pool);
        application
                .withBean(DataSource.class, () -> wrapper)
                .run(context -> assertTheRecordNeedsNoFreeConnection(context, pool));

        assertThat(wrapper.borrowed).hasPositiveValue();
        assertThat(output).contains(UNKNOWN_LAYER + " " + Measuring.class.getName(), "own-pool.mode=always");
    }

    @Test
    void anUnknownWrapperIsGoneAroundOnRequest(CapturedOutput output) {
        application
                .withBean(DataSource.class, () -> new Measuring(pool))
                .withPropertyValues("extrafun.store.jdbc.own-pool.mode=always")
                .run(this::assertAWholeCallNeedsNoFreeConnection);

        assertThat(output).doesNotContain(UNKNOWN_LAYER);
    }

    @Test
    void thePoolCanBeSwitchedOff() {
        application
                .withBean(DataSource.class, () -> pool)
                .withPropertyValues("extrafun.store.jdbc.own-pool.mode=never")
                .run(context -> {
                    operation(context).call(() -> "done");

                    assertThat(pool.isRunning()).isTrue();
                    assertThat(sessions()).isEqualTo(1);
                });
    }

    @Test
    void noNewCallIsMadeOnceTheApplicationHasClosedItsPool() {
        application.withBean(DataSource.class, () -> pool).run(context -> {
            OnceOperation<String> once = operation(context);

            assertThat(once.call(() -> {
                        pool.close();
                        return "recorded";
                    }))
                    .isEqualTo("recorded");

            assertThatThrownBy(() -> once.call(() -> "again")).isInstanceOf(StoreException.class);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {PoolCopier.TOMCAT, PoolCopier.DBCP2})
    void otherPoolsAreCopiedToo(String type) throws Exception {
        DataSource other = DataSourceBuilder.create()
                .type(Class.forName(type).asSubclass(DataSource.class))
                .url("jdbc:h2:mem:" + name)
                .username("shop")
                .password("secret")
                .build();
        BeanWrapperImpl settings = new BeanWrapperImpl(other);
        settings.setPropertyValue("initialSize", 0);
        settings.setPropertyValue(type.equals(PoolCopier.TOMCAT) ? "maxActive" : "maxTotal", 1);

        application
                .withBean(DataSource.class, () -> other, bean -> bean.setDestroyMethodName("close"))
                .run(context -> assertTheRecordNeedsNoFreeConnection(context, other));

        assertThatThrownBy(
                        () -> DriverManager.getConnection("jdbc:h2:mem:" + name + ";IFEXISTS=TRUE", "shop", "secret"))
                .as("the database ends with its last connection")
                .hasMessageContaining("not found");
    }

    private void assertAWholeCallNeedsNoFreeConnection(ApplicationContext context) throws Exception {
        try (Connection onlyOne = pool.getConnection()) {
            assertThat(resultOf(start(() -> operation(context).call(() -> "done"))))
                    .isEqualTo("done");
        }
    }

    private void assertTheRecordNeedsNoFreeConnection(ApplicationContext context, DataSource small) throws Exception {
        List<Connection> taken = new ArrayList<>();
        assertThat(resultOf(start(() -> operation(context).call(() -> {
                    taken.add(small.getConnection());
                    return "done";
                }))))
                .isEqualTo("done");
        taken.get(0).close();
    }

    private OnceOperation<String> operation(ApplicationContext context) {
        return context.getBean(OnceRunner.class).operation(name).durable(String.class);
    }

    private static DatabaseRouter router(DataSource dataSource, Duration idleTime) {
        return new DatabaseRouter(dataSource, new StoreProperties.OwnPool(OwnPoolMode.AUTO, 1), idleTime);
    }

    private static boolean renews(ClaimStore claims, ClaimStore.Claim claim) {
        try {
            return claims.renew(claim);
        } catch (StoreException gaveUp) {
            return false;
        }
    }

    private static String userOf(ConnectionSource connections) throws SQLException {
        return connections.use(null, connection -> connection.getMetaData().getUserName());
    }

    private int sessions() {
        return new JdbcTemplate(new DriverManagerDataSource(database.url()))
                .queryForObject("SELECT COUNT(*) FROM pg_stat_activity WHERE application_name = ?", int.class, name);
    }

    private static List<Thread> poolThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("extrafun-store"))
                .toList();
    }
}
