package dev.extrafun.once;

import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;

/**
 * Does what is left of an asynchronous call when its stage completes, or its wait runs out. The thread that completes a
 * stage cannot: it may be an event loop, even the one that the store's client needs.
 */
final class StageWorkers {

    private final OnceThreads threads;
    private final Executor workers;

    StageWorkers(OnceThreads threads) {
        this.threads = threads;
        this.workers = threads.newGrowingPool("worker");
    }

    /** Runs {@code write} on a worker, or on this thread once the runner is closed. */
    void record(Runnable write) {
        try {
            workers.execute(write);
        } catch (RejectedExecutionException closed) {
            write.run();
        }
    }

    /** Runs {@code timeOut}, which may call user code, after a delay. Once the runner is closed, it never runs. */
    Future<?> timeOutLater(long delayNanos, Runnable timeOut) {
        return threads.schedule(delayNanos, workers, timeOut);
    }
}
