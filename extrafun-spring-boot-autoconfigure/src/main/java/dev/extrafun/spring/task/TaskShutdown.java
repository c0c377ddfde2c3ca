package dev.extrafun.spring.task;

import dev.extrafun.spring.support.ShutdownPhases;
import dev.extrafun.task.TaskRunner;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;

/** Gives all runners one common grace period when the context closes, and closes them. */
final class TaskShutdown implements SmartLifecycle {

    private final ConfigurableApplicationContext context;
    private final ObjectProvider<TaskProperties> properties;
    private volatile boolean running;

    TaskShutdown(ConfigurableApplicationContext context, ObjectProvider<TaskProperties> properties) {
        this.context = context;
        this.properties = properties;
    }

    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        // A context that is only paused goes on; staying "running" gets us called again when it closes.
        if (!context.isClosed()) {
            return;
        }
        running = false;
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        List<TaskRunner> runners = Arrays.stream(beans.getBeanNamesForType(TaskRunner.class, false, false))
                .filter(beans::containsSingleton)
                .map(name -> beans.getBean(name, TaskRunner.class))
                .toList();
        if (!runners.isEmpty()) {
            awaitQuiet(runners.stream().map(TaskRunner::asExecutorService).toList());
            runners.forEach(TaskRunner::close);
        }
    }

    /** No runner closes before all are idle, since a task on one may still start work on another. */
    private void awaitQuiet(List<ExecutorService> services) {
        services.forEach(ExecutorService::shutdown);
        long start = System.nanoTime();
        long allowed = TimeUnit.NANOSECONDS.convert(properties.getObject().shutdownGrace());
        try {
            while (!services.stream().allMatch(ExecutorService::isTerminated)) {
                for (ExecutorService service : services) {
                    if (!service.awaitTermination(allowed - (System.nanoTime() - start), TimeUnit.NANOSECONDS)) {
                        return;
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return ShutdownPhases.TASKS;
    }
}
