package dev.extrafun.spring.task;

import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TaskStats;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The meters {@code extrafun.tasks.*}, tagged by executor and never by a task's name, which callers can invent. */
final class TaskMetrics implements MeterBinder {

    private final TaskRunners runners;

    TaskMetrics(TaskRunners runners) {
        this.runners = runners;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        runners.byName().forEach((name, runner) -> {
            Map<String, ToDoubleFunction<TaskStats>> outcomes = Map.of(
                    "succeeded", TaskStats::succeeded,
                    "failed", TaskStats::failed,
                    "expired", TaskStats::expired,
                    "cancelled", TaskStats::cancelled,
                    "rejected", TaskStats::rejected);
            outcomes.forEach((outcome, count) -> FunctionCounter.builder(
                            "extrafun.tasks.completed", runner, it -> count.applyAsDouble(it.stats()))
                    .description("Tasks and timed calls that have ended")
                    .tags("executor", name, "outcome", outcome)
                    .register(registry));
            gauge("running", "Tasks on a worker", runner, TaskStats::running)
                    .tag("executor", name)
                    .register(registry);
            gauge("queued", "Tasks waiting for a worker", runner, TaskStats::queued)
                    .tag("executor", name)
                    .register(registry);
            gauge("overdue", "Bodies still running after their deadline or cancel", runner, TaskStats::overdue)
                    .tag("executor", name)
                    .register(registry);
        });
    }

    private static Gauge.Builder<TaskRunner> gauge(
            String name, String description, TaskRunner runner, ToDoubleFunction<TaskStats> value) {
        return Gauge.builder("extrafun.tasks." + name, runner, it -> value.applyAsDouble(it.stats()))
                .description(description);
    }
}
