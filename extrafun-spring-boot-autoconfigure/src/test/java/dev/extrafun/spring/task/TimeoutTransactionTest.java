package dev.extrafun.spring.task;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskFailedException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Signal;
import dev.extrafun.testing.TestServers;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Retryable;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

@Tag("server")
class TimeoutTransactionTest {

    @Nested
    class JdbcWithClassProxies extends Rules {
        JdbcWithClassProxies() {
            super(false, true);
        }
    }

    @Nested
    class JdbcWithInterfaceProxies extends Rules {
        JdbcWithInterfaceProxies() {
            super(false, false);
        }
    }

    @Nested
    class JpaWithClassProxies extends Rules {
        JpaWithClassProxies() {
            super(true, true);
        }
    }

    @Nested
    class JpaWithInterfaceProxies extends Rules {
        JpaWithInterfaceProxies() {
            super(true, false);
        }
    }

    public interface Orders {
        Object place(Callable<?> body) throws Exception;

        Object placeOnWorker(Callable<?> body) throws Exception;

        Object placeWithRetry(Callable<?> body) throws Exception;

        Object placeAsClerk(Callable<?> body) throws Exception;

        void audit(Runnable body);
    }

    @Transactional
    @WithTimeout("700ms")
    static class OrderService implements Orders {
        @Override
        public Object place(Callable<?> body) throws Exception {
            return body.call();
        }

        @Override
        @WithTimeout(value = "700ms", executor = "orders")
        public Object placeOnWorker(Callable<?> body) throws Exception {
            return body.call();
        }

        @Override
        @Retryable(backoff = @Backoff(1))
        public Object placeWithRetry(Callable<?> body) throws Exception {
            return body.call();
        }

        @Override
        @PreAuthorize("hasRole('CLERK')")
        @WithTimeout("1ns")
        public Object placeAsClerk(Callable<?> body) throws Exception {
            return body.call();
        }

        @Override
        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void audit(Runnable body) {
            body.run();
        }
    }

    @EnableRetry
    @EnableMethodSecurity
    @EnableTransactionManagement
    static class Advice {}

    @Entity
    @Table(name = "orders")
    static class Order {
        @Id
        String id;
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    abstract static class Rules {

        private final boolean jpa;
        private final boolean classProxies;
        private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        private HikariDataSource database;
        private JdbcTemplate jdbc;
        private Orders orders;

        Rules(boolean jpa, boolean classProxies) {
            this.jpa = jpa;
            this.classProxies = classProxies;
        }

        @BeforeAll
        void start() {
            database = TestServers.postgres().newDatabase().pool(3);
            jdbc = new JdbcTemplate(database);
            jdbc.execute("CREATE TABLE orders (id VARCHAR(20))");
            TestPropertyValues.of(
                            "spring.aop.proxy-target-class=" + classProxies,
                            "extrafun.tasks.executors.orders.timeout=1s")
                    .applyTo(context);
            if (jpa) {
                context.registerBean(
                        "entityManagerFactory",
                        LocalContainerEntityManagerFactoryBean.class,
                        this::entityManagerFactory);
            }
            context.registerBean(
                    PlatformTransactionManager.class,
                    () -> jpa
                            ? new JpaTransactionManager(context.getBean(EntityManagerFactory.class))
                            : new JdbcTransactionManager(database));
            context.register(Advice.class, OrderService.class, TaskAutoConfiguration.class);
            if (classProxies) {
                context.addBeanFactoryPostProcessor(
                        beans -> AopConfigUtils.forceAutoProxyCreatorToUseClassProxying(context));
            }
            context.refresh();
            orders = context.getBean(Orders.class);
            assertThat(AopUtils.isCglibProxy(orders)).isEqualTo(classProxies);
            // Outside any limit, so that no test's limit pays for Hibernate's first statement.
            transaction().executeWithoutResult(status -> insert("warm-up"));
        }

        private LocalContainerEntityManagerFactoryBean entityManagerFactory() {
            var factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(database);
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setManagedTypes(PersistenceManagedTypes.of(Order.class.getName()));
            return factory;
        }

        @AfterAll
        void stop() {
            context.close();
            database.close();
        }

        @BeforeEach
        void empty() {
            jdbc.execute("DELETE FROM orders");
        }

        private TransactionTemplate transaction() {
            return new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
        }

        private String insert(String id) {
            if (jpa) {
                Order order = new Order();
                order.id = id;
                SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class))
                        .persist(order);
            } else {
                jdbc.update("INSERT INTO orders VALUES (?)", id);
            }
            return id;
        }

        private Object insertAndHang(String id) throws InterruptedException {
            insert(id);
            return Signal.hang();
        }

        private List<String> committed() {
            return jdbc.queryForList("SELECT id FROM orders", String.class);
        }

        private static void outlastTheLimit() {
            Signal.spinUntil(TaskContext.current()::isCancelled);
        }

        @Test
        void workInTimeCommits() throws Exception {
            assertThat(orders.place(() -> insert("a"))).isEqualTo("a");
            assertThat(committed()).containsExactly("a");
        }

        @Test
        void anInterruptedBodyRollsBackAlthoughItsExceptionIsChecked() {
            assertThatThrownBy(() -> orders.place(() -> insertAndHang("a")))
                    .isInstanceOf(DeadlineExceededException.class)
                    .hasCauseInstanceOf(InterruptedException.class);
            assertThat(committed()).isEmpty();
        }

        @Test
        void aBodyThatReturnsLateRollsBackWhileItsInnerTransactionStays() {
            assertThatThrownBy(() -> orders.place(() -> {
                        insert("a");
                        orders.audit(() -> insert("audit"));
                        outlastTheLimit();
                        return "late";
                    }))
                    .isInstanceOf(DeadlineExceededException.class);
            assertThat(committed()).containsExactly("audit");
        }

        @Test
        void anExpiryDuringAnotherBeforeCommitCallbackRollsBack() {
            assertThatThrownBy(() -> orders.place(() -> {
                        TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                            @Override
                            public void beforeCommit(boolean readOnly) {
                                outlastTheLimit();
                            }
                        });
                        return insert("a");
                    }))
                    .isInstanceOf(DeadlineExceededException.class);
            assertThat(committed()).isEmpty();
        }

        @ParameterizedTest
        @ValueSource(booleans = {false, true})
        void aCommitThatWonIsNotInterruptedAndTheCallerGetsTheResult(boolean onWorker) throws Exception {
            AtomicReference<Throwable> slowCommit = new AtomicReference<>();
            Callable<String> body = () -> {
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void beforeCompletion() {
                        // A later deadline on the same keeper: once it has fired, the method's own has passed.
                        slowCommit.set(catchThrowable(
                                context.getBean(TaskRunner.class).detached().withTimeout(ofMillis(700), Signal::hang)
                                        ::await));
                    }
                });
                return insert("a");
            };

            assertThat(onWorker ? orders.placeOnWorker(body) : orders.place(body))
                    .isEqualTo("a");

            assertThat(slowCommit.get()).isInstanceOf(TaskFailedException.class);
            assertThat(committed()).containsExactly("a");
        }

        @Test
        void aJoinedTransactionIsMarkedRollbackOnly() {
            assertThatThrownBy(() -> transaction().executeWithoutResult(status -> {
                        insert("caller's");
                        assertThatThrownBy(() -> orders.place(() -> insertAndHang("a")))
                                .isInstanceOf(DeadlineExceededException.class);
                    }))
                    .isInstanceOf(UnexpectedRollbackException.class);
            assertThat(committed()).isEmpty();
        }

        @Test
        void eachRetryGetsANewLimitAndTransaction() throws Exception {
            AtomicInteger attempts = new AtomicInteger();
            assertThat(orders.placeWithRetry(
                            () -> attempts.incrementAndGet() == 1 ? insertAndHang("first") : insert("second")))
                    .isEqualTo("second");
            assertThat(committed()).containsExactly("second");
        }

        @Test
        void securityComesBeforeTheLimit() {
            try {
                SecurityContextHolder.getContext()
                        .setAuthentication(new TestingAuthenticationToken("guest", "", "ROLE_GUEST"));
                assertThatThrownBy(() -> orders.placeAsClerk(() -> insert("a")))
                        .isInstanceOf(AccessDeniedException.class);
                SecurityContextHolder.getContext()
                        .setAuthentication(new TestingAuthenticationToken("clerk", "", "ROLE_CLERK"));
                assertThatThrownBy(() -> orders.placeAsClerk(() -> insert("a")))
                        .isInstanceOf(DeadlineExceededException.class);
            } finally {
                SecurityContextHolder.clearContext();
            }
            assertThat(committed()).isEmpty();
        }
    }
}
