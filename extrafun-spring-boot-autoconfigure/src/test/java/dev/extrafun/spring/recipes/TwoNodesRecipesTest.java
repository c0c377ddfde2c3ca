package dev.extrafun.spring.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.recipes.TwoNodesRecipesTest.Customers;
import dev.extrafun.spring.recipes.TwoNodesRecipesTest.Mailer;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.DefaultApplicationArguments;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.stereotype.Service;

class TwoNodesRecipesTest {

    interface Mailer {
        void sendInvoices(LocalDate day);
    }

    interface Customers {
        void splitNames();
    }

    private final Store shared = new MemoryStore();
    private final AtomicInteger runs = new AtomicInteger();
    private final CompletableFuture<Void> mayFinish = new CompletableFuture<>();

    @Test
    void theSecondNodeLeavesTheJobToTheFirst() {
        ApplicationContextRunner node =
                node(NightlyJob.class, Invoices.class).withBean(Mailer.class, () -> day -> work());

        node.run(first -> node.run(second -> {
            FutureTask<?> sending = start(first.getBean(NightlyJob.class)::run);
            await().atMost(Duration.ofMinutes(1)).until(() -> runs.get() == 1);
            second.getBean(NightlyJob.class).run();

            mayFinish.complete(null);
            sending.get(1, TimeUnit.MINUTES);
            second.getBean(NightlyJob.class).run();
            assertThat(runs).hasValue(1);

            second.getBean(Invoices.class).sendFor(LocalDate.now(ZoneOffset.UTC).plusDays(1));
            assertThat(runs).hasValue(2);
        }));
    }

    @Test
    void theSecondNodeWaitsForTheMigration() {
        ApplicationContextRunner node = node(SplitNames.class)
                .withBean(Customers.class, () -> this::work)
                .withPropertyValues("extrafun.once.max-wait=0s");

        node.run(first -> node.run(second -> {
            FutureTask<?> migrating = start(() -> migrate(first));
            await().atMost(Duration.ofMinutes(1)).until(() -> runs.get() == 1);
            FutureTask<?> waiting = start(() -> migrate(second));
            OnceRunner once = second.getBean(OnceRunner.class);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> once.operations().get(0).counts().waits() == 1);

            mayFinish.complete(null);
            migrating.get(1, TimeUnit.MINUTES);
            waiting.get(1, TimeUnit.MINUTES);
            assertThat(runs).hasValue(1);
        }));
    }

    private ApplicationContextRunner node(Class<?>... beans) {
        return Recipes.application(beans).withBean(Store.class, () -> shared);
    }

    private void work() {
        runs.incrementAndGet();
        mayFinish.orTimeout(1, TimeUnit.MINUTES).join();
    }

    private static void migrate(ApplicationContext node) {
        node.getBean(SplitNames.class).run(new DefaultApplicationArguments());
    }

    private static FutureTask<?> start(Runnable work) {
        FutureTask<?> task = new FutureTask<>(work, null);
        new Thread(task).start();
        return task;
    }
}

@Component
class NightlyJob {
    private final Invoices invoices;

    NightlyJob(Invoices invoices) {
        this.invoices = invoices;
    }

    @Scheduled(cron = "0 0 2 * * *", zone = "UTC")
    public void run() {
        try {
            invoices.sendFor(LocalDate.now(ZoneOffset.UTC));
        } catch (OnceInProgressException e) {
            // Another node is sending them.
        }
    }
}

@Service
class Invoices {
    private final Mailer mailer;

    Invoices(Mailer mailer) {
        this.mailer = mailer;
    }

    @Once(name = "invoices", key = "#day", ttl = "7d", maxWait = "0s", durable = true)
    public void sendFor(LocalDate day) {
        mailer.sendInvoices(day);
    }
}

@Component
class SplitNames implements ApplicationRunner {
    private final Customers customers;

    SplitNames(Customers customers) {
        this.customers = customers;
    }

    @Override
    @Once(name = "split-names", maxWait = "30m", durable = true)
    public void run(ApplicationArguments arguments) {
        customers.splitNames();
    }
}
