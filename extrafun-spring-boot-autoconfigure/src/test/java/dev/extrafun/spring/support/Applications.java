package dev.extrafun.spring.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.ExtraFunAutoConfiguration;
import dev.extrafun.spring.lazy.LazyAutoConfiguration;
import dev.extrafun.spring.task.TaskAutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Contexts for the tests of tasks and lazy values. */
public final class Applications {

    private Applications() {}

    public static ApplicationContextRunner runner() {
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        ExtraFunAutoConfiguration.class, TaskAutoConfiguration.class, LazyAutoConfiguration.class));
    }

    /** Checks what Boot would print: a description with each of {@code causes}, and an action with {@code remedy}. */
    public static void assertMistake(ApplicationContextRunner runner, String remedy, String... causes) {
        runner.run((AssertableApplicationContext context) -> {
            assertThat(context).hasFailed();
            FailureAnalysis analysis = new ConfigurationFailureAnalyzer().analyze(context.getStartupFailure());
            assertThat(analysis)
                    .as("analysis of %s", context.getStartupFailure())
                    .isNotNull();
            assertThat(analysis.getDescription()).contains(causes);
            assertThat(analysis.getAction()).contains(remedy);
        });
    }
}
