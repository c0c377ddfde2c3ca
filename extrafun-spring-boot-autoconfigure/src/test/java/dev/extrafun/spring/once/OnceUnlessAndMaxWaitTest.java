package dev.extrafun.spring.once;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.store.Store;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.testing.Signal;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.expression.EvaluationException;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

class OnceUnlessAndMaxWaitTest {

    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class, OnceAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=memory");

    static class Forms {

        @Once(unless = "#result == 'invalid'")
        String inMemory(String outcome) {
            return outcome;
        }

        @Once(name = "form", key = "'id'", fingerprint = "#outcome", unless = "#result == 'invalid'", durable = true)
        String durable(String outcome) {
            return outcome;
        }

        @Once(unless = "#result == null or #dryRun")
        Optional<String> optional(String outcome, boolean dryRun) {
            return Optional.ofNullable(outcome);
        }

        @Once(unless = "#result.isEmpty()")
        String fragile(String outcome) {
            return outcome;
        }

        @Once(name = "fragile", unless = "#result.isEmpty()", durable = true)
        String fragileAndDurable(String outcome) {
            return outcome;
        }

        @Once(unless = "#result.isEmpty()")
        CompletableFuture<String> later(CompletableFuture<String> outcome) {
            return outcome;
        }

        @Once(name = "later", unless = "#result.isEmpty()", durable = true)
        CompletableFuture<String> laterAndDurable(CompletableFuture<String> outcome) {
            return outcome;
        }
    }

    static class Migrations {

        @Once(name = "patient", maxWait = "${migration.wait:10m}", durable = true)
        String patient(Supplier<String> work) {
            return work.get();
        }

        @Once(maxWait = "0s")
        String impatient(Supplier<String> work) {
            return work.get();
        }
    }

    static class BadUnless {
        @Once(unless = "#reslut == null")
        void run() {}
    }

    static class ResultInKey {
        @Once(key = "#result")
        void run() {}
    }

    static class BadMaxWait {
        @Once(maxWait = "-1s")
        void run() {}
    }

    @Test
    void anExcludedResultIsReturnedAndTheCorrectedCallRuns() {
        application.withBean(Forms.class).run(context -> {
            Forms forms = context.getBean(Forms.class);

            assertThat(forms.inMemory("invalid")).isEqualTo("invalid");
            assertThat(forms.inMemory("saved")).isEqualTo("saved");
            assertThat(forms.inMemory("again")).isEqualTo("saved");

            assertThat(forms.durable("invalid")).isEqualTo("invalid");
            assertThat(forms.durable("saved")).isEqualTo("saved");
            assertThat(context.getBean(OnceRunner.class).forget("form", "id")).isTrue();

            assertThat(forms.optional(null, false)).isEmpty();
            assertThat(forms.optional("tried", true)).hasValue("tried");
            assertThat(forms.optional("saved", false)).hasValue("saved");
            assertThat(forms.optional("again", true)).hasValue("saved");
        });
    }

    @Test
    void aStageIsJudgedByItsValue() {
        application.withBean(Forms.class).run(context -> {
            Forms forms = context.getBean(Forms.class);
            CompletableFuture<String> pending = new CompletableFuture<>();
            CompletableFuture<String> first = forms.later(pending);
            CompletableFuture<String> follower = forms.later(done("unused"));
            CompletableFuture<String> durable = forms.laterAndDurable(pending);

            pending.complete("");

            assertThat(first.join() + follower.join() + durable.join()).isEmpty();
            assertThat(forms.later(CompletableFuture.failedFuture(new ArithmeticException())))
                    .failsWithin(Signal.PATIENCE)
                    .withThrowableThat()
                    .withCauseInstanceOf(ArithmeticException.class);
            for (String outcome : new String[] {"saved", "again"}) {
                assertThat(forms.later(done(outcome)).join()).isEqualTo("saved");
                assertThat(forms.laterAndDurable(done(outcome)).join()).isEqualTo("saved");
            }
        });
    }

    @Test
    void aConditionThatFailsIsThrownButDoesNotMakeTheWorkRunAgain() {
        application.withBean(Forms.class).run(context -> {
            Forms forms = context.getBean(Forms.class);

            assertThatThrownBy(() -> forms.fragile(null)).isInstanceOf(EvaluationException.class);
            assertThatThrownBy(forms.later(done(null))::join).hasCauseInstanceOf(EvaluationException.class);

            assertThat(forms.fragile("again")).isNull();
            assertThat(forms.later(done("again")).join()).isNull();
        });
    }

    @Test
    void inATransactionItIsThrownAfterTheCommit() {
        var transaction =
                new TransactionTemplate(new JdbcTransactionManager(new DriverManagerDataSource(Shop.newH2())));
        application.withBean(Forms.class).run(context -> {
            Forms forms = context.getBean(Forms.class);

            assertThatThrownBy(() -> transaction.execute(status -> forms.fragileAndDurable(null)))
                    .isInstanceOf(EvaluationException.class);
            assertThat(forms.fragileAndDurable("again")).isNull();
        });
    }

    @Test
    void aSecondNodeSitsOutAMigrationThatTakesLongerThanTheDefaultWait() {
        Store shared = new MemoryStore();
        ApplicationContextRunner node = application
                .withBean(Store.class, () -> shared)
                .withBean(Migrations.class)
                .withPropertyValues("extrafun.once.max-wait=0s");
        node.run(first -> node.run(second -> {
            CompletableFuture<String> waited = new CompletableFuture<>();
            Thread waiter = new Thread(() ->
                    waited.completeAsync(() -> second.getBean(Migrations.class).patient(() -> "again"), Runnable::run));

            first.getBean(Migrations.class).patient(() -> {
                waiter.start();
                Signal.spinUntil(() -> waited.isDone() || waiter.getState() == Thread.State.TIMED_WAITING);
                return "migrated";
            });

            assertThat(waited).succeedsWithin(Signal.PATIENCE).isEqualTo("migrated");
        }));
    }

    @Test
    void aMethodMayAlsoWaitLessThanTheDefault() {
        application
                .withBean(Migrations.class)
                .withPropertyValues("extrafun.once.max-wait=1h")
                .run(context -> {
                    Migrations migrations = context.getBean(Migrations.class);

                    migrations.impatient(() -> {
                        assertThat(CompletableFuture.supplyAsync(() -> migrations.impatient(() -> "again")))
                                .failsWithin(Signal.PATIENCE)
                                .withThrowableThat()
                                .withCauseInstanceOf(OnceInProgressException.class);
                        return "first";
                    });
                });
    }

    @Test
    void aMistakeInEitherStopsStartUp() {
        assertMistake(application.withBean(BadUnless.class), "Correct the expression", "#reslut is unknown");
        assertMistake(application.withBean(ResultInKey.class), "Correct the expression", "#result is unknown");
        assertMistake(application.withBean(BadMaxWait.class), "unit", "maxWait '-1s'");
    }

    private static CompletableFuture<String> done(String value) {
        return CompletableFuture.completedFuture(value);
    }
}
