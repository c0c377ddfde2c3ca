package dev.extrafun.spring.task;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Signal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

class TaskAutoConfigurationTest {

    private final ApplicationContextRunner runner = Applications.runner()
            .withConfiguration(AutoConfigurations.of(TaskExecutionAutoConfiguration.class))
            .withPropertyValues("extrafun.tasks.executors.reports.max-concurrency=1");

    record Injected(TaskRunner plain, @Qualifier("reports") TaskRunner reports, Executor executor) {}

    @EnableAsync
    static class Reports {
        @Async("reportsExecutor")
        CompletableFuture<String> completable() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }

        @Async("reportsExecutor")
        Future<String> plain() {
            return completable();
        }

        @Async("reportsExecutor")
        void fireAndForget() {}

        @Async
        CompletableFuture<String> elsewhere() {
            return completable();
        }
    }

    private static String workerOf(TaskRunner tasks) {
        return tasks.withCancel(() -> Thread.currentThread().getName()).fetch();
    }

    @Test
    void namedRunnersLeaveInjectionByTypeAsItWas() {
        runner.withBean(Injected.class)
                .withBean("reports", String.class, () -> "the user's own")
                .run(context -> {
                    Injected injected = context.getBean(Injected.class);
                    assertThat(injected.executor()).isSameAs(context.getBean("applicationTaskExecutor"));
                    assertThat(context.getBean(Executor.class)).isSameAs(injected.executor());
                    assertThat(context.getBean(TaskRunner.class)).isSameAs(injected.plain());
                    assertThat(injected.plain().timeout()).isEqualTo(ofSeconds(30));
                    assertThat(workerOf(injected.plain())).startsWith("extrafun-default-");
                    assertThat(workerOf(injected.reports())).startsWith("extrafun-reports-");
                });
    }

    @Test
    void aNamedRunnerTakesWhatItLeavesOutFromTheDefault() {
        runner.withPropertyValues("extrafun.tasks.timeout=7m", "extrafun.tasks.queue-capacity=0")
                .withBean(Injected.class)
                .run(context -> {
                    TaskRunner reports = context.getBean(Injected.class).reports();
                    var occupier = reports.withTimeout(Signal::hang);

                    assertThat(occupier.remaining()).isBetween(ofMinutes(6), ofMinutes(7));
                    assertThatThrownBy(() -> reports.withCancel(() -> 1))
                            .isInstanceOf(RejectedExecutionException.class);
                    occupier.cancel();
                });
    }

    static class SlowReports {
        @WithTimeout(executor = "slowReports")
        Duration remaining() {
            return TaskContext.current().remaining().orElseThrow();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"SLOWREPORTS", "SLOW_REPORTS"})
    void anEnvironmentVariableSetsTheExecutorOfThatNameAndMakesNoSecond(String name) {
        var variables = new SystemEnvironmentPropertySource(
                "systemEnvironment", Map.of("EXTRAFUN_TASKS_EXECUTORS_" + name + "_TIMEOUT", "7h"));
        Applications.runner()
                .withPropertyValues("extrafun.tasks.executors.slow-reports.timeout=1m")
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(variables))
                .withBean(SlowReports.class)
                .run(context -> {
                    assertThat(context.getBeansOfType(TaskRunner.class))
                            .containsOnlyKeys("extrafunTaskRunner", "slow-reportsTaskRunner");
                    assertThat(context.getBean(TaskRunners.class).byName()).containsOnlyKeys("default", "slow-reports");
                    assertThat(context.getBean(SlowReports.class).remaining()).isGreaterThan(ofMinutes(400));
                });
    }

    @Test
    void servesAsyncMethodsThatNameIt() {
        runner.withBean(Reports.class).run(context -> {
            Reports reports = context.getBean(Reports.class);
            assertThat(reports.completable().get()).startsWith("extrafun-reports-");
            assertThat(reports.plain().get()).startsWith("extrafun-reports-");
            assertThat(reports.elsewhere().get()).startsWith("task-");
        });
    }

    @Test
    void anAsyncFutureSettlesWhenItExpiresInTheQueue() {
        runner.withPropertyValues("extrafun.tasks.executors.reports.timeout=50ms")
                .withBean(Reports.class)
                .withBean(Injected.class)
                .run(context -> {
                    var occupier = context.getBean(Injected.class).reports().withCancel(Signal::hang);
                    Reports reports = context.getBean(Reports.class);

                    assertThatThrownBy(reports.completable()::get).hasCauseInstanceOf(DeadlineExceededException.class);
                    assertThatThrownBy(reports.plain()::get).hasCauseInstanceOf(DeadlineExceededException.class);
                    occupier.cancel();
                });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void anAsyncMethodWithoutAFutureIsLoggedWhenItExpiresInTheQueue(CapturedOutput output) {
        runner.withPropertyValues("extrafun.tasks.executors.reports.timeout=50ms")
                .withBean(Reports.class)
                .withBean(Injected.class)
                .run(context -> {
                    var occupier = context.getBean(Injected.class).reports().withCancel(Signal::hang);
                    context.getBean(Reports.class).fireAndForget();

                    Signal.spinUntil(() -> output.getAll().contains("An @Async method never ran"));
                    occupier.cancel();
                });
    }

    @Test
    void backsOffForTheUsersOwnRunners() {
        TaskRunner own = TaskRunner.builder().name("own").build();
        runner.withBean("own", TaskRunner.class, () -> own, bean -> bean.setPrimary(true))
                .withBean("reportsTaskRunner", TaskRunner.class, () -> own)
                .withBean(Reports.class)
                .run(context -> {
                    assertThat(context.getBeansOfType(TaskRunner.class)).containsOnlyKeys("own", "reportsTaskRunner");
                    assertThat(context.getBean(Reports.class).completable().get())
                            .startsWith("extrafun-own-");
                });
    }

    @Test
    void canBeSwitchedOff() {
        runner.withPropertyValues("extrafun.tasks.enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(TaskRunner.class));
    }

    @Test
    void needsNoOptionalLibrary() {
        runner.withClassLoader(new FilteredClassLoader(
                        "io.micrometer", "org.springframework.boot.actuate", "org.springframework.security"))
                .run(context -> {
                    assertThat(context).doesNotHaveBean(TaskMetrics.class).doesNotHaveBean(StatusSection.class);
                    assertThat(workerOf(context.getBean(TaskRunner.class))).startsWith("extrafun-default-");
                });
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void followsBootsSwitchForVirtualThreads() {
        runner.withPropertyValues("spring.threads.virtual.enabled=true").run(context -> {
            Thread worker = context.getBean(TaskRunner.class)
                    .withCancel(Thread::currentThread)
                    .fetch();
            assertThat(Thread.class.getMethod("isVirtual").invoke(worker)).isEqualTo(true);
        });
    }
}
