package dev.extrafun.task;

import org.jspecify.annotations.Nullable;

/**
 * What a {@link TaskRunner} or one of its views applies to each call.
 *
 * @param classLoader the runner's, or null for one that serves several applications
 */
record TaskOptions(
        RunnerStatistics statistics,
        @Nullable ClassLoader classLoader,
        String name,
        boolean interrupt,
        boolean deferred,
        boolean detached,
        boolean onWorker) {

    static TaskOptions defaults(RunnerStatistics statistics) {
        return defaults(statistics, null);
    }

    static TaskOptions defaults(RunnerStatistics statistics, @Nullable ClassLoader classLoader) {
        return new TaskOptions(statistics, classLoader, "task", true, false, false, false);
    }

    /** The context class loader for a hook or callback that the calling thread registers. */
    @Nullable
    ClassLoader loaderForCallbacks() {
        return classLoader != null ? classLoader : ContextClassLoaders.current();
    }

    TaskOptions named(String newName) {
        return new TaskOptions(statistics, classLoader, newName, interrupt, deferred, detached, onWorker);
    }

    TaskOptions withoutInterrupt() {
        return new TaskOptions(statistics, classLoader, name, false, deferred, detached, onWorker);
    }

    TaskOptions asDeferred() {
        return new TaskOptions(statistics, classLoader, name, interrupt, true, detached, onWorker);
    }

    TaskOptions asDetached() {
        return new TaskOptions(statistics, classLoader, name, interrupt, deferred, true, onWorker);
    }

    TaskOptions asOnWorker() {
        return new TaskOptions(statistics, classLoader, name, interrupt, deferred, detached, true);
    }
}
