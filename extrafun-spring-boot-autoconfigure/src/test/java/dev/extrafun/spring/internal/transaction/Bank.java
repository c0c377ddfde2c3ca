package dev.extrafun.spring.internal.transaction;

import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.TestServers;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.validation.constraints.Max;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;

/** An application on Boot's defaults, with JPA on PostgreSQL and two accounts. */
@EnableAutoConfiguration
@Import({Bank.Accounts.class, Bank.Counter.class, Bank.Auditor.class})
class Bank {

    @Entity(name = "Account")
    static class Account {
        @Id
        int id;

        @Max(1000)
        int balance;
    }

    /** An event that is run in a new transaction, after the current one has ended in either way. */
    record Afterwards(Runnable action) {}

    /** Like the managers of Kafka and JMS, it has no synchronizations. */
    @Bean(defaultCandidate = false)
    static JdbcTransactionManager broker() {
        JdbcTransactionManager manager = new JdbcTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        manager.setTransactionSynchronization(JdbcTransactionManager.SYNCHRONIZATION_NEVER);
        return manager;
    }

    static class Accounts {
        @Transactional("broker")
        @WithTimeout("1m")
        public Object onTheBroker(Callable<?> body) throws Exception {
            return body.call();
        }

        @Transactional
        public Object inTransaction(Callable<?> body) throws Exception {
            return body.call();
        }

        @Transactional(readOnly = true)
        public Object reading(Callable<?> body) throws Exception {
            return body.call();
        }

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public Object inNewTransaction(Callable<?> body) throws Exception {
            return body.call();
        }

        @Transactional
        @WithTimeout("300ms")
        public Object inShortTransaction(Callable<?> body) throws Exception {
            return body.call();
        }

        @Transactional
        @WithTimeout("1m")
        public Object inLongTransaction(Callable<?> body) throws Exception {
            return body.call();
        }
    }

    static class Counter {
        @WithTimeout("300ms")
        public Object serve(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout(value = "300ms", interrupt = false)
        public Object servePatiently(Callable<?> body) throws Exception {
            return body.call();
        }
    }

    static class Auditor {
        @TransactionalEventListener(phase = TransactionPhase.AFTER_COMPLETION)
        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void on(Afterwards event) {
            event.action().run();
        }
    }

    static ConfigurableApplicationContext open(String... properties) {
        String url = TestServers.postgres().newDatabase().url();
        ConfigurableApplicationContext context = new SpringApplicationBuilder(Bank.class)
                .web(WebApplicationType.NONE)
                .properties(Stream.concat(Stream.of("spring.datasource.url=" + url), Stream.of(properties))
                        .toArray(String[]::new))
                .run();
        context.getBean(JdbcTemplate.class)
                .execute("CREATE TABLE account (id INT PRIMARY KEY, balance INT); "
                        + "INSERT INTO account VALUES (1, 0), (2, 0)");
        return context;
    }

    static List<Integer> balances(JdbcTemplate sql) {
        return sql.queryForList("SELECT balance FROM account ORDER BY id", Integer.class);
    }
}
