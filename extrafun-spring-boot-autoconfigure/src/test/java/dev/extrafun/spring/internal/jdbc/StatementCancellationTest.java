package dev.extrafun.spring.internal.jdbc;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariConfigMXBean;
import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.internal.Limit;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TcpProxy;
import dev.extrafun.testing.TestServers;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.springframework.boot.jdbc.DataSourceUnwrapper;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionTemplate;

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

    private static final String DEFAULT = "extrafun.tasks.enabled=true";
    private static final String REFUSING = "extrafun.tasks.cancel-jdbc=true";

    /** What a test works with. Having the runner injected makes this an application that uses limits. */
    record Service(TaskRunner tasks, DataSource dataSource) {

        JdbcTemplate jdbc() {
            return new JdbcTemplate(dataSource);
        }
    }

    private static void with(SqlServer server, int connections, String setting, ThrowingConsumer<Service> test) {
        with(() -> server.pool(connections), setting, test);
    }

    private static void with(Supplier<HikariDataSource> pool, String setting, ThrowingConsumer<Service> test) {
        Applications.runner()
                // Virtual where the JDK has them, since an interrupt closes their sockets.
                .withPropertyValues(setting, "spring.threads.virtual.enabled=true")
                .withBean(HikariDataSource.class, pool)
                .withBean(Service.class)
                .run(context -> test.accept(context.getBean(Service.class)));
    }

    private static void withPostgres(String setting, ThrowingConsumer<Service> test) {
        with(Database.POSTGRES.server.get(), 2, setting, test);
    }

    private static void awaitSleepers(JdbcTemplate jdbc, long count) {
        Signal.spinUntil(() -> jdbc.queryForObject(Database.POSTGRES.sleepers, Long.class) == count);
    }

    /** Cancels a task once its statement sleeps on the server, and returns what its body threw, or null. */
    private static Throwable cancelInSleep(Service service, ThrowingCallable body) {
        AtomicReference<Throwable> thrown = new AtomicReference<>();
        var task = service.tasks().runWithCancel(() -> thrown.set(catchThrowable(body)));
        awaitSleepers(service.jdbc(), 1);
        task.cancel();
        assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
        return thrown.get();
    }

    static Stream<Arguments> databasesAndSettings() {
        return Stream.of(Database.values())
                .flatMap(database -> Stream.of(DEFAULT, REFUSING).map(setting -> Arguments.of(database, setting)));
    }

    @ParameterizedTest
    @MethodSource("databasesAndSettings")
    void anExpiryStopsTheStatementOnTheServerAndKeepsTheConnection(Database database, String setting) {
        with(database.server.get(), 1, setting, service -> {
            JdbcTemplate jdbc = service.jdbc();
            Long session = jdbc.queryForObject(database.session, Long.class);

            var task = service.tasks().withTimeout(ofMillis(500), () -> jdbc.queryForList(database.sleep, 120));

            assertThatThrownBy(task::await).hasCauseInstanceOf(DeadlineExceededException.class);
            assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
            assertThat(jdbc.queryForObject(database.sleepers, Long.class)).isZero();
            assertThat(jdbc.queryForObject(database.session, Long.class)).isEqualTo(session);
        });
    }

    @ParameterizedTest
    @MethodSource("databasesAndSettings")
    void aCancelNeverHitsALaterStatement(Database database, String setting) {
        with(database.server.get(), 1, setting, service -> {
            JdbcTemplate jdbc = service.jdbc();
            TaskRunner tasks = service.tasks();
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

    /** Holds a lock on its session while it sleeps, and has {@code cleanUp} run the statement that frees it. */
    private static ThrowingCallable lockAndSleep(Service service, Consumer<Runnable> cleanUp) {
        return () -> {
            try (Connection connection = service.dataSource().getConnection()) {
                JdbcTemplate session = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
                session.execute("SELECT pg_advisory_lock(12)");
                try {
                    session.execute("SELECT pg_sleep(120)");
                } finally {
                    cleanUp.accept(
                            () -> assertThat(session.queryForObject("SELECT pg_advisory_unlock(12)", Boolean.class))
                                    .isTrue());
                }
            }
        };
    }

    @Test
    void byDefaultTheCleanUpAfterACancelRuns() {
        withPostgres(
                DEFAULT,
                service -> assertThat(cancelInSleep(service, lockAndSleep(service, Runnable::run)))
                        .hasMessageContaining("canceling statement"));
    }

    @Test
    void aRefusalNamesTheShieldThatLetsCleanUpRun() {
        withPostgres(REFUSING, service -> {
            assertThat(cancelInSleep(service, lockAndSleep(service, unlock -> Tasks.runShielded(unlock::run))))
                    .hasMessageContaining("canceling statement");
            assertThat(cancelInSleep(service, lockAndSleep(service, Runnable::run)))
                    .isInstanceOf(CancellationException.class)
                    .hasMessageContaining("Tasks.shielded");

            assertThatThrownBy(() -> service.tasks().runWithin(ofMillis(300), () -> {
                        Signal.spinUntil(TaskContext.current()::isCancelled);
                        Thread.interrupted();
                        service.jdbc().execute("SELECT 1");
                    }))
                    .isInstanceOf(DeadlineExceededException.class)
                    .hasMessageContainingAll("300ms", "Tasks.shielded");
        });
    }

    /** The statement waits until the test, after the stop, lets go of a lock. */
    @ParameterizedTest
    @ValueSource(strings = {"cancel-jdbc=false", "withoutInterrupt", "cancel(false)"})
    void aStatementIsLeftToFinishWith(String choice) {
        withPostgres(choice.equals("cancel-jdbc=false") ? "extrafun.tasks." + choice : DEFAULT, service -> {
            // Platform threads, since an interrupt would end a virtual one's statement with or without us.
            try (TaskRunner platform = TaskRunner.builder().build();
                    Connection holder = service.dataSource().getConnection();
                    Statement onHolder = holder.createStatement()) {
                onHolder.execute("SELECT pg_advisory_lock(13)");
                Signal finished = new Signal();
                Signal hooksRan = new Signal();
                var task = (choice.equals("withoutInterrupt") ? platform.withoutInterrupt() : platform)
                        .runWithCancel(() -> {
                            TaskContext.current().onCancel(hooksRan::fire);
                            service.jdbc().execute("SELECT pg_advisory_xact_lock(13)");
                            finished.fire();
                        });
                JdbcTemplate watcher = new JdbcTemplate(new SingleConnectionDataSource(holder, true));
                Signal.spinUntil(() ->
                        watcher.queryForObject("SELECT count(*) FROM pg_locks WHERE NOT granted", Long.class) > 0);

                task.cancel(!choice.equals("cancel(false)"));

                hooksRan.await();
                assertThat(task.awaitStopped(ofMillis(150))).isFalse();
                onHolder.execute("SELECT pg_advisory_unlock(13)");
                finished.await();
            }
        });
    }

    @Test
    void aLimitFurtherOutCancelsTheCleanUpOfOneThatHasExpired() {
        withPostgres(DEFAULT, service -> {
            Throwable thrown = cancelInSleep(
                    service,
                    () -> service.tasks().runWithin(ofMillis(300), () -> {
                        assertThatThrownBy(Signal::hang).isInstanceOf(InterruptedException.class);
                        service.jdbc().execute("SELECT pg_sleep(120)");
                    }));

            assertThat(thrown).rootCause().hasMessageContaining("canceling statement");
        });
    }

    @Test
    void theFetchOfFurtherRowsIsCancelledToo() {
        withPostgres(DEFAULT, service -> {
            JdbcTemplate streaming = service.jdbc();
            streaming.setFetchSize(1);
            List<Integer> read = new CopyOnWriteArrayList<>();

            Throwable thrown = cancelInSleep(
                    service,
                    () -> transactionsOf(service)
                            .executeWithoutResult(status -> streaming.query(
                                    "SELECT n, CASE n WHEN 3 THEN pg_sleep(120) END FROM generate_series(1, 3) n",
                                    (RowCallbackHandler) row -> read.add(row.getInt(1)))));

            assertThat(read).containsExactly(1, 2);
            assertThat(thrown).hasMessageContaining("canceling statement");
        });
    }

    private static TransactionTemplate transactionsOf(Service service) {
        return new TransactionTemplate(new DataSourceTransactionManager(service.dataSource()));
    }

    @Test
    void aCallerWhoseTransactionTheCancelAbortedIsNotToldThatItCommitted() {
        withPostgres(
                DEFAULT,
                service -> assertThatThrownBy(() -> transactionsOf(service)
                                .executeWithoutResult(status -> assertThatThrownBy(() -> service.tasks()
                                                .runWithin(
                                                        ofMillis(500),
                                                        () -> service.jdbc().execute("SELECT pg_sleep(120)")))
                                        .isInstanceOf(DeadlineExceededException.class)))
                        .isInstanceOf(TransactionSystemException.class)
                        .hasStackTraceContaining("a limit cancelled one of its statements"));
    }

    @Test
    void aConnectionWhoseServerDoesNotAnswerTheCancelIsAborted() {
        SqlServer server = Database.POSTGRES.server.get();
        JdbcTemplate direct = new JdbcTemplate(new DriverManagerDataSource(server.url()));
        try (TcpProxy network = new TcpProxy(server.address())) {
            // Left to itself, the driver would give the cancel up after ten seconds.
            String url = server.through(network).url() + "&cancelSignalTimeout=600";
            with(() -> SqlServer.pool(url, 1), DEFAULT, service -> {
                var task = service.tasks().runWithCancel(() -> service.jdbc().execute("SELECT pg_sleep(120)"));
                awaitSleepers(direct, 1);
                network.freeze();

                task.cancel();

                assertThat(task.awaitStopped(Signal.PATIENCE)).isTrue();
                network.restore();
                assertThat(service.jdbc().queryForObject("SELECT 1", Integer.class))
                        .isOne();
            });
        } finally {
            direct.execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
            awaitSleepers(direct, 0);
        }
    }

    /** The long form is {@code -Dextrafun.test.expiries=10000}. */
    @ParameterizedTest
    @EnumSource
    void afterRandomExpiriesThePoolIsWhole(Database database) {
        int expiries = Integer.getInteger("extrafun.test.expiries", 300);
        with(database.server.get(), 5, DEFAULT, service -> {
            TaskRunner tasks = service.tasks();
            JdbcTemplate jdbc = service.jdbc();
            TransactionTemplate transactions = transactionsOf(service);
            Runnable query = () -> jdbc.queryForList(database.sleep, 0.004);
            query.run();
            var callers = IntStream.range(0, 40)
                    .mapToObj(seed -> tasks.runWithCancel(() -> {
                        Random random = new Random(seed);
                        while (tasks.stats().expired() < expiries) {
                            Runnable work = random.nextBoolean()
                                    ? query
                                    : () -> transactions.executeWithoutResult(status -> query.run());
                            try {
                                tasks.runWithin(ofMillis(1 + random.nextInt(12)), work::run);
                            } catch (DeadlineExceededException expected) {
                                // Any other failure means that one caller's stop has hit another.
                            }
                        }
                    }))
                    .toList();

            callers.forEach(CancellableTask::await);

            assertThat(((HikariDataSource) service.dataSource())
                            .getHikariPoolMXBean()
                            .getActiveConnections())
                    .isZero();
            assertLends(5, service.dataSource());
        });
    }

    private static void assertLends(int connections, DataSource pool) throws SQLException {
        try (Connection connection = pool.getConnection()) {
            assertThat(connection.isValid(30)).isTrue();
            assertThat(connection.getAutoCommit()).isTrue();
            if (connections > 1) {
                assertLends(connections - 1, pool);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void anExecutionDoesNotEndWhileItsCancelIsOnItsWayAndALostCancelIsRepeated(CancelMode mode) throws Exception {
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
        try (TaskRunner tasks = TaskRunner.builder().build();
                Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
            var task = tasks.withCancel(() -> new RunningStatement(statement, new ConnectionWrapper(connection, mode))
                    .run((Limit) TaskContext.current(), () -> {
                        executing.fire();
                        return cancelling.awaitIgnoringInterrupts();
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

    @ParameterizedTest
    @ValueSource(strings = {DEFAULT, REFUSING})
    void thePoolCanStillBeInjectedAndUnwrapped(String setting) {
        withPostgres(setting, service -> {
            DataSource dataSource = service.dataSource();
            try (Connection connection = dataSource.getConnection();
                    Statement statement = connection.createStatement()) {
                assertThat(statement.getConnection()).isEqualTo(connection);
                assertThat(connection.unwrap(PGConnection.class)).isNotNull();
                assertThat(((HikariDataSource) dataSource).getHikariPoolMXBean().getActiveConnections())
                        .isOne();
                assertThat(DataSourceUnwrapper.unwrap(dataSource, HikariConfigMXBean.class, HikariDataSource.class))
                        .isNotNull();
            }
        });
    }
}
