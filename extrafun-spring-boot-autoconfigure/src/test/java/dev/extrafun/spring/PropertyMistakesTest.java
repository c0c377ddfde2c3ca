package dev.extrafun.spring;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class PropertyMistakesTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            extrafun.task.timeout                              | 1s    | once, optionals, state, store, strict, tasks
            extrafun.strict                                    | very  | true or false
            extrafun.strict.keys                               | true  | a single value
            extrafun.tasks.time-limit                          | 1s    | max-concurrency, queue-capacity
            extrafun.tasks.timeout.seconds                     | 1     | a single value
            extrafun.tasks.executors.reports.threads           | 1     | max-concurrency, queue-capacity, timeout
            extrafun.optionals.loaders.rates.lazy              | true  | eager, refresh, timeout, ttl
            extrafun.tasks.timeout                             | soon  | such as 500ms
            extrafun.tasks.timeout                             | 0s    | above zero
            extrafun.tasks.shutdown-grace                      | -1s   | zero or more
            extrafun.tasks.max-concurrency                     | 0     | 1 or more
            extrafun.tasks.executors.reports.queue-capacity    | -1    | 0 or more
            extrafun.tasks.executors.reports.timeout           | later | such as 500ms
            extrafun.optionals.loaders.rates.ttl               | 0s    | above zero
            """)
    void namesThePropertyAndTheRemedy(String key, String value, String remedy) {
        assertMistake(Applications.runner().withPropertyValues(key + "=" + value), remedy, key);
    }

    @Test
    void acceptsRelaxedNamesKeysOfADisabledFeatureAndStrayEnvironmentVariables() {
        Applications.runner()
                .withPropertyValues(
                        "extrafun.tasks.maxConcurrency=3",
                        "extrafun.tasks.queue_capacity=3",
                        "extrafun.optionals.enabled=false",
                        "extrafun.optionals.loaders.gone.ttl=1s")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .replace(
                                "systemEnvironment",
                                new SystemEnvironmentPropertySource(
                                        "systemEnvironment", Map.of("EXTRAFUN_SERVICE_PORT", "80"))))
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void bootPrintsTheCauseAndTheRemedyEvenUnderLazyInitialization(CapturedOutput output) {
        var application = new SpringApplicationBuilder(ExtraFunAutoConfiguration.class, TaskAutoConfiguration.class)
                .web(WebApplicationType.NONE)
                .lazyInitialization(true);

        assertThatThrownBy(() -> application.run("--extrafun.tasks.max-concurrency=0"))
                .isNotNull();

        assertThat(output.getAll())
                .containsSubsequence(
                        "APPLICATION FAILED TO START",
                        "Description:",
                        "The property extrafun.tasks.max-concurrency cannot be 0.",
                        "Action:",
                        "Set it to 1 or more.");
    }
}
