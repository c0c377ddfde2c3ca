package dev.extrafun.spring.task;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariConfigMXBean;
import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.postgresql.PGConnection;
import org.springframework.boot.jdbc.DataSourceUnwrapper;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;

@Tag("server")
class StatementCancellationTest {

    enum Database {
        POSTGRES(
                TestServers::postgres,
                "SELECT pg_sleep(?)",
                "SELECT pg_backend_pid()",
                "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"),
        MARIADB(
                TestServers::mariadb,
                "SELECT SLEEP(?)",
                "SELECT CONNECTION_ID()",
                "SELECT count(*) FROM information_schema.processlist WHERE state = 'User sleep'");

        @SuppressWarnings("ImmutableEnumChecker")
        final Supplier<SqlServer> server;

        final String sleep;
        final String session;
        final String sleepers;

        Database(Supplier<SqlServer> server, String sleep, String session, String sleepers) {
            this.server = server;
            this.sleep = sleep;
            this.session = session;
            this.sleepers = sleepers;
        }
    }

    private static ApplicationContextRunner withOneConnection(Database database) {
        SqlServer server = database.server.get();
        return Applications.runner()
                // Virtual where the JDK has them, since an interrupt closes their sockets.
                .withPropertyValues("extrafun.tasks.cancel-jdbc=true", "spring.threads.virtual.enabled=true")
                .withBean(HikariDataSource.class, () -> server.pool(1));
    }

    @ParameterizedTest
    @EnumSource
    void anExpiryStopsTheStatementOnTheServerAndKeepsTheConnection(Database database) {
        withOneConnection(database).run(context -> {
            JdbcTemplate jdbc = new JdbcTemplate(context.getBean(DataSource.class));
            Long session = jdbc.queryForObject(database.session, Long.class);

            var task = context.getBean(TaskRunner.class)
                    .withTimeout(ofMillis(500), () -> jdbc.queryForList(database.sleep, 120));

            assertThatThrownBy(task::await).hasCauseInstanceOf(DeadlineExceededException.class);
            assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
            assertThat(jdbc.queryForObject(database.sleepers, Long.class)).isZero();
            assertThat(jdbc.queryForObject(database.session, Long.class)).isEqualTo(session);
        });
    }

    @ParameterizedTest
    @EnumSource
    void aCancelNeverHitsALaterStatement(Database database) {
        withOneConnection(database).run(context -> {
            JdbcTemplate jdbc = new JdbcTemplate(context.getBean(DataSource.class));
            TaskRunner tasks = context.getBean(TaskRunner.class);
            jdbc.execute(database.session);
            Random random = new Random(5);
            for (int i = 0; i < 100; i++) {
                Duration aroundTheEnd = Duration.ofNanos(random.nextInt(4_000_000));
                Throwable outcome = catchThrowable(
                        () -> tasks.within(aroundTheEnd, () -> jdbc.queryForList(database.sleep, 0.002)));
                assertThat(outcome == null || outcome instanceof DeadlineExceededException)
                        .as("%s", outcome)
                        .isTrue();

                // MariaDB answers 1 for a sleep that was broken off.
                assertThat(jdbc.queryForObject(database.sleep, String.class, 0.01))
                        .isIn("", "0");
            }
            assertThat(tasks.stats().expired()).isPositive();
        });
    }

    @Test
    void anExecutionDoesNotEndWhileItsCancelIsOnItsWayAndALostCancelIsRepeated() throws Exception {
        Signal executing = new Signal();
        Signal cancelling = new Signal();
        Signal cancelArrives = new Signal();
        AtomicInteger cancels = new AtomicInteger();
        Statement statement = (Statement) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Statement.class}, (proxy, cancel, arguments) -> {
                    if (cancels.incrementAndGet() == 2) {
                        cancelling.fire();
                        cancelArrives.await();
                    }
                    return null;
                });
        try (TaskRunner tasks = TaskRunner.builder().build()) {
            var task = tasks.withCancel(() -> RunningStatement.execute(statement, () -> {
                executing.fire();
                cancelling.await();
                return null;
            }));
            executing.await();

            task.cancel();

            cancelling.await();
            assertThat(task.awaitStopped(ofMillis(200))).isFalse();
            cancelArrives.fire();
            assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        }
        assertThat(cancels).hasValue(2);
    }

    @Test
    void thePoolCanStillBeInjectedAndUnwrapped() {
        withOneConnection(Database.POSTGRES).run(context -> {
            DataSource dataSource = context.getBean(DataSource.class);
            try (Connection connection = dataSource.getConnection();
                    Statement statement = connection.createStatement()) {
                assertThat(statement.getConnection()).isEqualTo(connection);
                assertThat(connection.unwrap(PGConnection.class)).isNotNull();
                assertThat(context.getBean(HikariDataSource.class)
                                .getHikariPoolMXBean()
                                .getActiveConnections())
                        .isOne();
                assertThat(DataSourceUnwrapper.unwrap(dataSource, HikariConfigMXBean.class, HikariDataSource.class))
                        .isNotNull();
            }
        });
    }

    @Test
    void theDataSourceIsLeftAloneByDefault() {
        DataSource own = new DelegatingDataSource(new JdbcDataSource());
        Applications.runner()
                .withBean(DataSource.class, () -> own)
                .run(context -> assertThat(context.getBean(DataSource.class)).isSameAs(own));
    }
}
