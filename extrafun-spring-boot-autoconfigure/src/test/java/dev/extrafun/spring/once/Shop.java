package dev.extrafun.spring.once;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;

/** An application with a {@link Till}, a small pool and a table of bookings. */
final class Shop implements AutoCloseable {

    static final int POOL_SIZE = 4;

    enum Access {
        JDBC,
        JPA
    }

    enum Proxies {
        CLASS,
        INTERFACE
    }

    @Entity(name = "Booking")
    @Table(name = "booking")
    static class Booking {
        @Id
        String id = UUID.randomUUID().toString();

        String ref;
    }

    /** An event that is run after the commit. */
    record Afterwards(Runnable action) {}

    @EnableAsync
    @EnableRetry
    @EnableMethodSecurity
    @EnableTransactionManagement
    static class Features {}

    static class AfterCommit {
        @TransactionalEventListener
        void on(Afterwards event) {
            event.action().run();
        }
    }

    final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    final AtomicBoolean door = new AtomicBoolean(true);
    final Till till;
    final JdbcTemplate sql;

    private final Access access;

    Shop(String url, Access access, Proxies proxies, String store, Path directory, Class<?>... more) {
        this.access = access;
        HikariDataSource pool = SqlServer.pool(url, POOL_SIZE);
        sql = new JdbcTemplate(pool);
        sql.execute("CREATE TABLE booking (id VARCHAR(36) PRIMARY KEY, ref VARCHAR(36))");
        TestPropertyValues.of(
                        "spring.aop.proxy-target-class=" + (proxies == Proxies.CLASS),
                        "extrafun.store.type=" + store,
                        "extrafun.store.namespace=" + UUID.randomUUID(),
                        "extrafun.store.file.directory=" + directory,
                        "extrafun.store.jdbc.initialize-schema=always")
                .applyTo(context);
        context.registerBean(HikariDataSource.class, () -> pool);
        context.registerBean("door", AtomicBoolean.class, () -> door);
        if (store.equals("redis")) {
            InetSocketAddress redis = TestServers.redis();
            context.registerBean(
                    LettuceConnectionFactory.class,
                    () -> new LettuceConnectionFactory(redis.getHostString(), redis.getPort()));
        }
        if (access == Access.JPA) {
            context.registerBean(LocalContainerEntityManagerFactoryBean.class, () -> hibernate(pool));
            context.registerBean(
                    JpaTransactionManager.class,
                    () -> new JpaTransactionManager(context.getBean(EntityManagerFactory.class)));
        } else {
            context.registerBean(JdbcTransactionManager.class, () -> new JdbcTransactionManager(pool));
        }
        context.register(Features.class, AfterCommit.class, Till.Annotated.class, AopAutoConfiguration.class);
        context.register(TaskAutoConfiguration.class, StoreAutoConfiguration.class, OnceAutoConfiguration.class);
        Arrays.stream(more).forEach(context::register);
        context.refresh();
        till = context.getBean(Till.class);
    }

    static String newH2() {
        return "jdbc:h2:mem:" + UUID.randomUUID();
    }

    TransactionTemplate transaction() {
        return new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
    }

    TransactionTemplate transaction(int propagation) {
        TransactionTemplate transaction = transaction();
        transaction.setPropagationBehavior(propagation);
        return transaction;
    }

    /** Under JPA the row is written only at the commit. */
    void book(String ref) {
        Booking booking = new Booking();
        booking.ref = ref;
        if (access == Access.JPA) {
            SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class))
                    .persist(booking);
        } else {
            sql.update("INSERT INTO booking VALUES (?, ?)", booking.id, ref);
        }
    }

    int bookings(String ref) {
        return sql.queryForObject("SELECT COUNT(*) FROM booking WHERE ref = ?", Integer.class, ref);
    }

    @Override
    public void close() {
        context.close();
    }

    private static LocalContainerEntityManagerFactoryBean hibernate(HikariDataSource pool) {
        LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
        factory.setDataSource(pool);
        factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
        factory.setManagedTypes(PersistenceManagedTypes.of(Booking.class.getName()));
        return factory;
    }
}
