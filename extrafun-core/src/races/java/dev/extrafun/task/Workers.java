package dev.extrafun.task;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A real pool whose threads a scenario can wait for. */
final class Workers {

    /** Workers leave when the queue is empty, as virtual ones do. */
    static final long NO_REST = 0;

    /** Workers go to rest, and find their keep-alive over unless they have been recruited by then. */
    static final long REST_RUNS_OUT = -1;

    /** Workers rest until they are recruited or the pool drains. */
    static final long REST = 10_000_000_000L;

    final RunnerStatistics statistics = new RunnerStatistics(true);
    final WorkerPool pool;

    private final List<Thread> threads = new ArrayList<>();

    Workers(int maxConcurrency, long keepAlive) {
        pool = new WorkerPool("races", new WorkerPool.Limits(maxConcurrency, 10, keepAlive), this::newThread, null);
    }

    <T> WorkerTask<T> submit(Duration limit, Callable<T> body) {
        WorkerTask<T> task = WorkerTask.create(pool, TaskOptions.defaults(statistics), limit, body, false);
        task.start();
        return task;
    }

    /** Drains the pool and waits for its threads. */
    void finish() throws InterruptedException {
        pool.drain();
        awaitThreads();
    }

    void awaitThreads() throws InterruptedException {
        for (Thread thread = next(); thread != null; thread = next()) {
            thread.join();
        }
    }

    private synchronized Thread newThread(Runnable worker) {
        Thread thread = new Thread(worker);
        threads.add(thread);
        return thread;
    }

    private synchronized Thread next() {
        return threads.isEmpty() ? null : threads.remove(0);
    }
}
