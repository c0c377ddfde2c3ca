package dev.extrafun.spring.task;

import static dev.extrafun.spring.support.ConfigurationException.requirePositive;
import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of task runners.
 *
 * @param enabled Whether to provide task runners and apply WithTimeout annotations.
 * @param timeout Limit for calls and annotations that give none.
 * @param maxConcurrency How many tasks run at once.
 * @param queueCapacity How many tasks may wait for a worker before the next is rejected.
 * @param shutdownGrace How long tasks may go on at shutdown before they are cancelled.
 * @param cancelJdbc What an expiry or cancel does to SQL. Unset, it cancels the executing statement; true also refuses
 *     later statements; false does neither.
 * @param cancelHttp Whether an expiry or cancel also ends the running call of an HTTP client that Spring Boot builds.
 * @param limits Limits that replace those of WithTimeout annotations, by Class.method, Class or all: a duration, or off.
 * @param executors Further runners by name, each with its own timeout, max-concurrency and queue-capacity.
 */
@ConfigurationProperties(TaskProperties.PREFIX)
record TaskProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("30s") Duration timeout,
        @DefaultValue("200") int maxConcurrency,
        @DefaultValue("10000") int queueCapacity,
        @DefaultValue("10s") Duration shutdownGrace,
        @Nullable Boolean cancelJdbc,
        @DefaultValue("true") boolean cancelHttp,
        @DefaultValue Map<String, String> limits,
        @DefaultValue Map<String, Executor> executors) {

    static final String PREFIX = "extrafun.tasks";

    TaskProperties {
        new Executor(timeout, maxConcurrency, queueCapacity).check(PREFIX);
        executors.forEach((name, executor) -> executor.check(PREFIX + ".executors." + name));
        requireProperty(
                !shutdownGrace.isNegative(), PREFIX + ".shutdown-grace", shutdownGrace, "zero or more, such as 10s");
    }

    /**
     * One named runner. What it leaves out is taken from the default runner.
     *
     * @param timeout Limit for calls and annotations that give none.
     * @param maxConcurrency How many tasks run at once.
     * @param queueCapacity How many tasks may wait for a worker before the next is rejected.
     */
    record Executor(
            @Nullable Duration timeout,
            @Nullable Integer maxConcurrency,
            @Nullable Integer queueCapacity) {

        private void check(String prefix) {
            requirePositive(prefix + ".timeout", timeout);
            requireProperty(
                    maxConcurrency == null || maxConcurrency > 0,
                    prefix + ".max-concurrency",
                    maxConcurrency,
                    "1 or more");
            requireProperty(
                    queueCapacity == null || queueCapacity >= 0,
                    prefix + ".queue-capacity",
                    queueCapacity,
                    "0 or more");
        }
    }
}
