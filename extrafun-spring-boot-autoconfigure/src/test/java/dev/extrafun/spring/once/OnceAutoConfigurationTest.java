package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.support.StatusSection;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class OnceAutoConfigurationTest {

    static class Till {
        @Once(name = "pay", key = "#id", fingerprint = "#amount", ttl = "1h")
        String pay(String id, int amount) {
            return "receipt for " + id;
        }
    }

    private final ApplicationContextRunner contexts = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class))
            .withBean(Till.class);

    @Test
    void defaults() {
        contexts.run(context -> assertThat(context.getBean(OnceProperties.class))
                .isEqualTo(new OnceProperties(true, Duration.ofSeconds(30), Duration.ofSeconds(30), 1_000_000)));
    }

    @Test
    void propertiesReachTheRunner() {
        contexts.withPropertyValues("extrafun.once.max-keys=1", "extrafun.once.max-wait=0s")
                .run(context -> {
                    OnceRunner runner = context.getBean(OnceRunner.class);
                    assertThat(runner.operation("slow").inMemory().callAsync(1, CompletableFuture::new))
                            .isNotDone();

                    assertThatThrownBy(() -> runner.call("slow", 1, () -> 1))
                            .isInstanceOf(OnceInProgressException.class)
                            .hasMessageContaining("(0ms)");
                    assertThatThrownBy(() -> runner.call("slow", 2, () -> 1)).hasMessageContaining("max-keys");
                });
    }

    @Test
    void annotationsUseTheApplicationsOwnRunner() {
        OnceRunner own = OnceRunner.builder().build();
        contexts.withBean(OnceRunner.class, () -> own).run(context -> {
            context.getBean(Till.class).pay("a", 1);

            assertThat(context).hasSingleBean(OnceRunner.class);
            assertThat(own.forget("pay", "a")).isTrue();
        });
    }

    @Test
    void itCanBeSwitchedOff() {
        contexts.withPropertyValues("extrafun.once.enabled=false").run(context -> {
            assertThat(context).doesNotHaveBean(OnceRunner.class);
            assertThat(AopUtils.isAopProxy(context.getBean(Till.class))).isFalse();
        });
    }

    @Test
    void nothingIsCountedWithoutAReader() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class))
                .withClassLoader(new FilteredClassLoader("io.micrometer.core", "org.springframework.boot.actuate"))
                .run(context -> {
                    context.getBean(OnceRunner.class).run("a", 1, () -> {});

                    assertThat(context).doesNotHaveBean(StatusSection.class).doesNotHaveBean("extrafunOnceMetrics");
                    assertThat(context.getBean(OnceRunner.class).operations())
                            .singleElement()
                            .matches(operation -> operation.counts().runs() == 0);
                });
    }

    @Test
    void metersAndStatusShowCountsAndNoKeys() {
        contexts.run(context -> {
            Till till = context.getBean(Till.class);
            till.pay("secret", 1);
            MeterRegistry meters = new SimpleMeterRegistry();
            context.getBean(MeterBinder.class).bindTo(meters);
            till.pay("secret", 1);
            till.pay("secret", 1);
            assertThatThrownBy(() -> till.pay("secret", 2)).isInstanceOf(OnceMismatchException.class);
            System.gc();

            Map<String, Long> counts = Map.of("runs", 1L, "replays", 2L, "waits", 0L, "mismatches", 1L);
            counts.forEach(
                    (meter, count) -> assertThat(count(meters, meter, "pay")).isEqualTo(count));
            assertThat(meters.getMeters())
                    .hasSize(4)
                    .allMatch(meter -> meter.getId().getTags().size() == 1);
            StatusSection status = context.getBean(StatusSection.class);
            assertThat(status.name()).isEqualTo("once");
            assertThat(status.content().get()).isEqualTo(Map.of("pay", counts));
        });
    }

    @Test
    void inventedNamesShareOneTag() {
        contexts.run(context -> {
            MeterRegistry meters = new SimpleMeterRegistry();
            context.getBean(MeterBinder.class).bindTo(meters);

            for (int i = 1; i < OnceMetrics.MAX_NAMES + 50; i++) {
                context.getBean(OnceRunner.class).run("invented " + i, 1, () -> {});
            }

            assertThat(meters.getMeters()).hasSize(4 * (OnceMetrics.MAX_NAMES + 1));
            assertThat(count(meters, "runs", OnceMetrics.OTHER)).isEqualTo(50);
        });
    }

    @Test
    void noThreadStartsBeforeUseOrOutlivesTheContext() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Set<Thread> started = new HashSet<>();
        contexts.run(context -> {
            assertThat(ourThreadsSince(before)).isEmpty();
            context.getBean(Till.class).pay("a", 1);
            started.addAll(ourThreadsSince(before));
        });

        assertThat(started).isNotEmpty().noneMatch(Thread::isAlive);
    }

    private static Set<Thread> ourThreadsSince(Set<Thread> before) {
        Set<Thread> threads = new HashSet<>(Thread.getAllStackTraces().keySet());
        threads.removeIf(thread -> before.contains(thread) || !thread.getName().startsWith("extrafun-once"));
        return threads;
    }

    private static long count(MeterRegistry meters, String meter, String name) {
        return (long) meters.get("extrafun.once." + meter)
                .tag("name", name)
                .functionCounter()
                .count();
    }
}
