package dev.extrafun.spring.task;

import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.task.TaskRunner;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/** Builds the application's runners from the properties, and finds them again by name. */
final class TaskRunners {

    static final String BEAN_NAME = "extrafunTaskRunners";
    static final String DEFAULT = "default";

    private final TaskProperties properties;
    private final Environment environment;
    private final ConfigurableListableBeanFactory beans;
    private final Map<String, String> executorNames;
    private final LimitOverrides limitOverrides;

    TaskRunners(TaskProperties properties, Environment environment, ConfigurableListableBeanFactory beans) {
        this.properties = properties;
        this.environment = environment;
        this.beans = beans;
        this.executorNames =
                RelaxedNames.preferredSpellings(properties.executors().keySet());
        this.limitOverrides = new LimitOverrides(properties.limits());
    }

    static String beanNameOf(String executor) {
        return executor + "TaskRunner";
    }

    TaskRunner createDefault() {
        return create(DEFAULT, new TaskProperties.Executor(null, null, null));
    }

    /** A factory method, named in {@link NamedExecutorRegistrar}. */
    TaskRunner createNamed(String name) {
        return create(name, Objects.requireNonNull(properties.executors().get(name), name));
    }

    /** The thread that first asks for a runner may not see the application's classes, as in the common pool. */
    private TaskRunner create(String name, TaskProperties.Executor own) {
        Thread current = Thread.currentThread();
        ClassLoader usual = current.getContextClassLoader();
        current.setContextClassLoader(beans.getBeanClassLoader());
        try {
            return build(name, own);
        } finally {
            current.setContextClassLoader(usual);
        }
    }

    private TaskRunner build(String name, TaskProperties.Executor own) {
        TaskRunner.Builder builder = TaskRunner.builder()
                .name(name)
                .timeout(Objects.requireNonNullElse(own.timeout(), properties.timeout()))
                .maxConcurrency(Objects.requireNonNullElse(own.maxConcurrency(), properties.maxConcurrency()))
                .queueCapacity(Objects.requireNonNullElse(own.queueCapacity(), properties.queueCapacity()))
                .shutdownGrace(properties.shutdownGrace())
                .virtualThreads(Runtime.version().feature() >= 21
                        && environment.getProperty("spring.threads.virtual.enabled", Boolean.class, false))
                .decorator(new ContextCarrier(beans));
        return (StatusSection.hasReaders() ? builder.recordStats() : builder).build();
    }

    Set<String> executorNames() {
        return new TreeSet<>(executorNames.values());
    }

    /** The name under which the executor is registered, for any of its spellings; null if there is no such executor. */
    @Nullable
    String executorName(String spelling) {
        return executorNames.get(RelaxedNames.uniform(spelling));
    }

    LimitOverrides limitOverrides() {
        return limitOverrides;
    }

    @Nullable
    TaskRunner defaultRunner() {
        return beans.getBeanProvider(TaskRunner.class).getIfUnique();
    }

    TaskRunner named(String executor) {
        return beans.getBean(beanNameOf(executor), TaskRunner.class);
    }

    Map<String, TaskRunner> byName() {
        Map<String, TaskRunner> runners = new LinkedHashMap<>();
        TaskRunner defaultRunner = defaultRunner();
        if (defaultRunner != null) {
            runners.put(DEFAULT, defaultRunner);
        }
        executorNames().forEach(name -> runners.put(name, named(name)));
        return runners;
    }
}
