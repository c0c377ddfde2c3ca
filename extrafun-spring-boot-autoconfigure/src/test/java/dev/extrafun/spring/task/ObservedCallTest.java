package dev.extrafun.spring.task;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Signal;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.Advised;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class ObservedCallTest {

    private final ApplicationContextRunner runner = Applications.runner().withBean(Quotes.class);

    /** Public, for the test whose context has a class loader of its own. */
    public static class Quotes {
        @WithTimeout("1h")
        Object patient(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout("50ms")
        void hang() throws InterruptedException {
            Signal.hang();
        }

        @WithTimeout("50ms")
        CompletableFuture<String> never() {
            return new CompletableFuture<>();
        }

        @WithTimeout("1h")
        CompletableFuture<String> follow(CompletableFuture<String> stage) {
            return stage;
        }
    }

    static class Mailer {
        @Once(name = "welcome", key = "#address")
        void welcome(String address) {}
    }

    @Test
    void eachTimedMethodHasATimerForEachOutcomeThatOccurred() {
        runner.run(context -> {
            MeterRegistry registry = new SimpleMeterRegistry();
            context.getBean(TaskMetrics.class).bindTo(registry);
            Quotes quotes = context.getBean(Quotes.class);

            quotes.patient(() -> 1);
            quotes.patient(() -> 2);
            assertThatThrownBy(() -> quotes.patient(() -> Tasks.within(ofMillis(1), Signal::hang)))
                    .isInstanceOf(DeadlineExceededException.class);
            assertThatThrownBy(quotes::hang).isInstanceOf(DeadlineExceededException.class);
            assertThatThrownBy(quotes.never()::join).hasCauseInstanceOf(DeadlineExceededException.class);
            quotes.follow(new CompletableFuture<>()).cancel(true);
            quotes.follow(CompletableFuture.completedFuture("done")).join();

            Signal.spinUntil(() -> timers(registry).contains("Quotes.never expired 1"));
            assertThat(timers(registry))
                    .containsExactlyInAnyOrder(
                            "Quotes.patient succeeded 2",
                            "Quotes.patient failed 1",
                            "Quotes.hang expired 1",
                            "Quotes.never expired 1",
                            "Quotes.follow cancelled 1",
                            "Quotes.follow succeeded 1");
            assertThat(registry.get("extrafun.tasks.calls")
                            .tag("name", "Quotes.hang")
                            .timer()
                            .max(TimeUnit.MILLISECONDS))
                    .isGreaterThanOrEqualTo(50);
        });
    }

    private static List<String> timers(MeterRegistry registry) {
        return registry.find("extrafun.tasks.calls").timers().stream()
                .map(timer ->
                        timer.getId().getTag("name") + " " + timer.getId().getTag("outcome") + " " + timer.count())
                .toList();
    }

    @Test
    void theCallersTraceShowsExpiriesAndReplaysButNoKey() {
        List<String> events = new CopyOnWriteArrayList<>();
        ObservationRegistry observations = ObservationRegistry.create();
        observations.observationConfig().observationHandler(new ObservationHandler<>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return true;
            }

            @Override
            public void onEvent(Observation.Event event, Observation.Context context) {
                events.add(context.getName() + ": " + event.getContextualName());
            }
        });
        runner.withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class, StoreAutoConfiguration.class))
                .withBean(Mailer.class)
                .withBean(ObservationRegistry.class, () -> observations)
                .run(context -> Observation.createNotStarted("request", observations)
                        .observe(() -> {
                            Quotes quotes = context.getBean(Quotes.class);
                            context.getBean(Mailer.class).welcome("ada@example.com");
                            context.getBean(Mailer.class).welcome("ada@example.com");
                            assertThatThrownBy(quotes::hang).isInstanceOf(DeadlineExceededException.class);
                            assertThatThrownBy(quotes.never()::join)
                                    .hasCauseInstanceOf(DeadlineExceededException.class);
                            Signal.spinUntil(() -> events.size() == 3);
                        }));

        assertThat(events)
                .containsExactly(
                        "request: welcome replayed", "request: Quotes.hang expired", "request: Quotes.never expired");
    }

    @Test
    void withoutMetricsAndTracesACallPassesNothingButItsLimit() {
        runner.withClassLoader(new FilteredClassLoader("io.micrometer"))
                .run(context -> assertThat(((Advised) context.getBean(Quotes.class)).getAdvisors())
                        .isNotEmpty()
                        .noneMatch(advisor -> advisor.getAdvice() instanceof ObservedCall));
    }
}
