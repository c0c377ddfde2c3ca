package dev.extrafun.once;

import dev.extrafun.once.BoundedPool.Size;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;

/**
 * Does what is left of an asynchronous call when its stage completes, or its wait runs out. The thread that completes a
 * stage cannot: it may be an event loop, even the one that the store's client needs.
 */
final class StageWorkers {

    private static final Size RECORDERS = new Size(8, Duration.ofMillis(200), 64);

    /** A user's callback may wait for a future that is further back in the queue, so any fixed limit could deadlock. */
    private static final Size CALLBACKS = new Size(8, Duration.ofMillis(100), Integer.MAX_VALUE);

    private final OnceThreads threads;
    private final Executor recorders;
    private final Executor callbacks;

    StageWorkers(OnceThreads threads) {
        this.threads = threads;
        this.recorders = threads.newPool("record", RECORDERS);
        this.callbacks = threads.newPool("callback", CALLBACKS);
    }

    /** Runs a write to the store on a worker, or on this thread once the runner is closed. */
    void record(Runnable write) {
        run(recorders, write);
    }

    /** Like {@link #record}, for completing a caller's future, which runs the caller's callbacks. */
    void complete(Runnable completion) {
        run(callbacks, completion);
    }

    /** Runs {@code timeOut}, which may call user code, after a delay. Once the runner is closed, it never runs. */
    Future<?> timeOutLater(long delayNanos, Runnable timeOut) {
        return threads.schedule(delayNanos, callbacks, timeOut);
    }

    private static void run(Executor pool, Runnable job) {
        try {
            pool.execute(job);
        } catch (RejectedExecutionException closed) {
            job.run();
        }
    }
}
