package dev.extrafun.task;

/** What a {@link TaskRunner} or one of its views applies to each call. */
record TaskOptions(
        RunnerStatistics statistics,
        String name,
        boolean interrupt,
        boolean deferred,
        boolean detached,
        boolean onWorker) {

    static TaskOptions defaults(RunnerStatistics statistics) {
        return new TaskOptions(statistics, "task", true, false, false, false);
    }

    TaskOptions named(String newName) {
        return new TaskOptions(statistics, newName, interrupt, deferred, detached, onWorker);
    }

    TaskOptions withoutInterrupt() {
        return new TaskOptions(statistics, name, false, deferred, detached, onWorker);
    }

    TaskOptions asDeferred() {
        return new TaskOptions(statistics, name, interrupt, true, detached, onWorker);
    }

    TaskOptions asDetached() {
        return new TaskOptions(statistics, name, interrupt, deferred, true, onWorker);
    }

    TaskOptions asOnWorker() {
        return new TaskOptions(statistics, name, interrupt, deferred, detached, true);
    }
}
