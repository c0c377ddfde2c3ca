package dev.extrafun.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.actuate.autoconfigure.endpoint.EndpointAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

class ObservabilityTest {

    private static final String SECRET = "4111-1111";

    private final ApplicationContextRunner runner = Applications.runner()
            .withConfiguration(AutoConfigurations.of(EndpointAutoConfiguration.class))
            .withPropertyValues("extrafun.tasks.executors.reports.max-concurrency=1")
            .withBean(Cards.class);

    private final Signal release = new Signal();

    static class Cards {
        @OptionalLoader("house")
        String house() {
            return SECRET;
        }

        @OptionalLoader("holder")
        String holder(String number) {
            throw new IllegalArgumentException(number);
        }
    }

    /** Leaves one overdue body on the reports executor, with one task queued behind it. */
    private void work(ApplicationContext context) {
        TaskRunner reports = context.getBean("reportsTaskRunner", TaskRunner.class);
        var stubborn = reports.named("stubborn").withTimeout(ofMillis(500), release::awaitIgnoringInterrupts);
        assertThatThrownBy(stubborn::await).hasCauseInstanceOf(DeadlineExceededException.class);
        Signal.spinUntil(() -> reports.stats().overdue() == 1);
        assertThat(reports.withCancel(() -> SECRET).isDone()).isFalse();

        OptionalResolver resolver = context.getBean(OptionalResolver.class);
        assertThat(context.getBean(TaskRunner.class).within(ofHours(1), resolver.lazy("house", String.class)::get))
                .isEqualTo(SECRET);
        assertThatIllegalArgumentException().isThrownBy(resolver.lazy("holder", SECRET, String.class)::get);
    }

    @Test
    void metersCountByExecutorAndLoader() {
        runner.run(context -> {
            MeterRegistry registry = new SimpleMeterRegistry();
            context.getBeanProvider(MeterBinder.class).forEach(binder -> binder.bindTo(registry));
            work(context);

            List<String> aboveZero = registry.getMeters().stream()
                    .filter(meter -> meter.measure().iterator().next().getValue() == 1)
                    .map(meter -> meter.getId().getName()
                            + meter.getId().getTags().stream()
                                    .map(tag -> tag.getValue())
                                    .toList())
                    .toList();
            release.fire();

            assertThat(aboveZero)
                    .containsExactlyInAnyOrder(
                            "extrafun.tasks.completed[default, succeeded]",
                            "extrafun.tasks.completed[reports, expired]",
                            "extrafun.tasks.running[reports]",
                            "extrafun.tasks.queued[reports]",
                            "extrafun.tasks.overdue[reports]",
                            "extrafun.optionals.loads[house, succeeded]",
                            "extrafun.optionals.loads[holder, failed]");
        });
    }

    @Test
    void theEndpointIsNotExposedByDefault() {
        runner.run(context -> assertThat(context).doesNotHaveBean(ExtraFunEndpoint.class));
    }

    @Test
    void theEndpointShowsWhatRunsButNoKeyOrValue() {
        runner.withPropertyValues("management.endpoints.web.exposure.include=extrafun")
                .run(context -> {
                    work(context);

                    Map<String, Object> status =
                            context.getBean(ExtraFunEndpoint.class).status();
                    release.fire();

                    assertThat(status.get("executors").toString())
                            .contains("reports={timeoutMillis=30000, running=1, queued=1, overdue=1");
                    assertThat(status.get("runningTasks").toString())
                            .matches("\\[\\{name=stubborn, executor=reports, ageMillis=\\d+, remainingMillis=0}]");
                    assertThat(status.get("lazyValues"))
                            .hasToString(
                                    "{holder={failures=1, loads=0, state=per key}, house={failures=0, loads=1, state=loaded}}");
                    assertThat(status.get("integrations").toString())
                            .contains("actuator", "logback")
                            .doesNotContain("redis");
                    assertThat(status.toString()).doesNotContain(SECRET);
                });
    }
}
