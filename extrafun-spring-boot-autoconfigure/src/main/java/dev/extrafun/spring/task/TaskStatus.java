package dev.extrafun.spring.task;

import dev.extrafun.task.RunningTask;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TaskStats;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The runners as the Actuator endpoint shows them. */
final class TaskStatus {

    /** With virtual threads there may be a hundred thousand, and the oldest are the ones that matter. */
    private static final int MAX_LISTED = 100;

    private TaskStatus() {}

    static Map<String, Object> executors(Map<String, TaskRunner> runners) {
        Map<String, Object> executors = new LinkedHashMap<>();
        runners.forEach((name, runner) -> {
            TaskStats stats = runner.stats();
            Map<String, Object> entry = new LinkedHashMap<>();
            entry.put("timeoutMillis", TimeUnit.MILLISECONDS.convert(runner.timeout()));
            entry.put("running", stats.running());
            entry.put("queued", stats.queued());
            entry.put("overdue", stats.overdue());
            entry.put("succeeded", stats.succeeded());
            entry.put("failed", stats.failed());
            entry.put("expired", stats.expired());
            entry.put("cancelled", stats.cancelled());
            entry.put("rejected", stats.rejected());
            executors.put(name, entry);
        });
        return executors;
    }

    static List<Map<String, Object>> runningTasks(Map<String, TaskRunner> runners) {
        return runners.entrySet().stream()
                .flatMap(runner -> runner.getValue().running().stream()
                        .limit(MAX_LISTED)
                        .map(task -> describe(runner.getKey(), task)))
                .toList();
    }

    private static Map<String, Object> describe(String executor, RunningTask task) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("name", task.name());
        entry.put("executor", executor);
        entry.put("ageMillis", task.age().toMillis());
        Duration remaining = task.remaining();
        if (remaining != null) {
            entry.put("remainingMillis", remaining.toMillis());
        }
        return entry;
    }
}
