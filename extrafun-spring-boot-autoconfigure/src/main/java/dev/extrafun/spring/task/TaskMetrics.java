package dev.extrafun.spring.task;

import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TaskStats;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjLongConsumer;
import java.util.function.ToDoubleFunction;

/**
 * The meters {@code extrafun.tasks.*}. Their tags are executors and annotated methods, and never a task's name, which
 * callers can invent.
 */
final class TaskMetrics implements MeterBinder, CallTimers {

    private final TaskRunners runners;
    private final List<MeterRegistry> registries = new CopyOnWriteArrayList<>();

    TaskMetrics(TaskRunners runners) {
        this.runners = runners;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        registries.add(registry);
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

    @Override
    public boolean isRecording() {
        return !registries.isEmpty();
    }

    /** A timer is registered when its outcome first occurs, since most never do and each may carry a histogram. */
    @Override
    public ObjLongConsumer<Outcome> of(String name) {
        Map<MeterRegistry, Map<Outcome, Timer>> timers = new ConcurrentHashMap<>();
        return (outcome, nanos) -> {
            for (MeterRegistry registry : registries) {
                Map<Outcome, Timer> byOutcome = timers.computeIfAbsent(registry, unused -> new ConcurrentHashMap<>());
                Timer timer = byOutcome.get(outcome);
                if (timer == null) {
                    timer = Timer.builder("extrafun.tasks.calls")
                            .description("Calls of a method that has a limit")
                            .tags("name", name, "outcome", outcome.name().toLowerCase(Locale.ROOT))
                            .register(registry);
                    byOutcome.put(outcome, timer);
                }
                timer.record(nanos, TimeUnit.NANOSECONDS);
            }
        };
    }

    private static Gauge.Builder<TaskRunner> gauge(
            String name, String description, TaskRunner runner, ToDoubleFunction<TaskStats> value) {
        return Gauge.builder("extrafun.tasks." + name, runner, it -> value.applyAsDouble(it.stats()))
                .description(description);
    }
}
