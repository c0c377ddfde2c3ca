package dev.extrafun.spring.internal.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.testing.Warnings;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PersistenceContext;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/** Hibernate's entities as durable results. */
class EntityResultsTest {

    private static final LocalContainerEntityManagerFactoryBean HIBERNATE =
            new LocalContainerEntityManagerFactoryBean();

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    AopAutoConfiguration.class, StoreAutoConfiguration.class, OnceAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=memory")
            .withUserConfiguration(Transactions.class)
            .withBean(
                    EntityManagerFactory.class, HIBERNATE::getObject, definition -> definition.setDestroyMethodName(""))
            .withBean(JpaTransactionManager.class, () -> new JpaTransactionManager(HIBERNATE.getObject()));

    @Entity(name = "Customer")
    static class Customer {
        @Id
        Long id;

        String name;
    }

    @Entity(name = "Purchase")
    static class Purchase {
        @Id
        Long id;

        @ManyToOne(fetch = FetchType.LAZY)
        Customer customer;
    }

    record Summary(Customer customer) {}

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement
    static class Transactions {}

    static class Purchases {
        @PersistenceContext
        EntityManager entities;

        @Transactional
        @Once(name = "purchase", durable = true)
        public Purchase find() {
            return entities.find(Purchase.class, 1L);
        }
    }

    static class Customers {
        private final AtomicInteger runs = new AtomicInteger();

        @PersistenceContext
        EntityManager entities;

        @Transactional
        @Once(name = "rename", key = "#name", durable = true)
        public Summary rename(String name, boolean lazily) {
            runs.incrementAndGet();
            entities.createQuery("update Customer set name = :name")
                    .setParameter("name", name)
                    .executeUpdate();
            return new Summary(lazily ? entities.getReference(Customer.class, 1L) : entities.find(Customer.class, 1L));
        }

        @Transactional
        public String name() {
            return entities.find(Customer.class, 1L).name;
        }

        public int runs() {
            return runs.get();
        }
    }

    @BeforeAll
    static void startHibernate() {
        HIBERNATE.setDataSource(new DriverManagerDataSource("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1"));
        HibernateJpaVendorAdapter adapter = new HibernateJpaVendorAdapter();
        adapter.setGenerateDdl(true);
        HIBERNATE.setJpaVendorAdapter(adapter);
        HIBERNATE.setManagedTypes(PersistenceManagedTypes.of(Customer.class.getName(), Purchase.class.getName()));
        HIBERNATE.afterPropertiesSet();
        try (EntityManager entities = HIBERNATE.getObject().createEntityManager()) {
            entities.getTransaction().begin();
            entities.createNativeQuery("insert into Customer(id, name) values (1, 'Ann')")
                    .executeUpdate();
            entities.createNativeQuery("insert into Purchase(id, customer_id) values (1, 1)")
                    .executeUpdate();
            entities.getTransaction().commit();
        }
    }

    @AfterAll
    static void stopHibernate() {
        HIBERNATE.destroy();
    }

    @Test
    void aLazyRelationIsReportedAtStartUpAndOnlyThen() {
        runner.withBean(Purchases.class).run(context -> {
            assertThat(warnings.messages).singleElement().asString().contains("Purchase.customer", "JPA entity");

            assertThat(context.getBean(Purchases.class).find().id).isEqualTo(1);

            assertThat(warnings.messages).hasSize(1);
        });
    }

    @Test
    void inStrictModeItStopsTheStartUp() {
        runner.withBean(Purchases.class)
                .withPropertyValues("extrafun.strict=true")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("Purchase.customer"));
    }

    @Test
    void inStrictModeAProxyFailsTheCallAfterItsCommit() {
        runner.withBean(Customers.class)
                .withPropertyValues("extrafun.strict=true")
                .run(context -> {
                    Customers customers = context.getBean(Customers.class);
                    customers.rename("Loaded", false);
                    assertThat(customers.rename("Loaded", false).customer().name)
                            .isEqualTo("Loaded");

                    for (int i = 0; i < 2; i++) {
                        assertThatThrownBy(() -> customers.rename("Lazy", true))
                                .hasMessageContainingAll("Summary.customer", "JPA entity");
                    }

                    assertThat(customers.name()).isEqualTo("Lazy");
                    assertThat(customers.runs()).isEqualTo(2);
                });
    }
}
