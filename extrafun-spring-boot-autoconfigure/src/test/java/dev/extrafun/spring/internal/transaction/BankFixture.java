package dev.extrafun.spring.internal.transaction;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.TaskRunner;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** One bank for a class of tests, and work that is stopped at the very line that a test chooses. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class BankFixture {

    ConfigurableApplicationContext context;
    DataSource dataSource;
    JdbcTemplate sql;
    Bank.Accounts accounts;
    Bank.Counter counter;

    private volatile CancellableTask<?> task;

    abstract String[] properties();

    @BeforeAll
    final void openBank() {
        context = Bank.open(properties());
        dataSource = context.getBean(DataSource.class);
        sql = context.getBean(JdbcTemplate.class);
        accounts = context.getBean(Bank.Accounts.class);
        counter = context.getBean(Bank.Counter.class);
    }

    @BeforeEach
    final void emptyAccounts() {
        sql.update("UPDATE account SET balance = 0");
    }

    @AfterAll
    final void closeBank() {
        context.close();
    }

    /** Runs {@code body} as a task that {@link #stop} cancels, and returns what it threw, or null. */
    final Throwable inTask(ThrowingRunnable<Exception> body) {
        AtomicReference<Throwable> thrown = new AtomicReference<>();
        task = context.getBean(TaskRunner.class).deferred().runWithCancel(() -> {
            try {
                body.run();
            } catch (Exception | AssertionError e) {
                thrown.set(e);
            }
        });
        assertThat(task.awaitStopped(ofSeconds(60))).isTrue();
        return thrown.get();
    }

    final void stop() {
        task.cancel();
    }

    /** Stops the task, and takes the interrupt as a blocking call would. */
    final void stopAndSwallowTheInterrupt() {
        stop();
        assertThat(Thread.interrupted()).isTrue();
    }

    final int debit() {
        return sql.update("UPDATE account SET balance = balance - 10 WHERE id = 1");
    }

    final int credit() {
        return sql.update("UPDATE account SET balance = balance + 10 WHERE id = 2");
    }

    final List<Integer> balances() {
        return Bank.balances(sql);
    }
}
