package dev.extrafun.task;

import dev.extrafun.function.ThrowingSupplier;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A task whose body runs on the calling thread and returns a stage, which the limit goes on to cover. */
final class CallingThreadTask<T extends @Nullable Object> extends Task<T> {

    private final WorkerPool pool;

    private CallingThreadTask(WorkerPool pool, TaskOptions options, Duration limit) {
        super(options, limit);
        this.pool = pool;
    }

    static <T extends @Nullable Object, E extends Exception> CompletableFuture<T> run(
            WorkerPool pool,
            TaskOptions options,
            Duration limit,
            ThrowingSupplier<? extends CompletionStage<T>, E> body)
            throws E {
        CallingThreadTask<T> task = new CallingThreadTask<>(pool, options, limit);
        pool.track(task);
        task.attach();
        if (task.begin()) {
            Outcome ofBody = task.runHere(body::get);
            task.follow(ofBody);
            if (ofBody instanceof Outcome.Failure failure && failure.equals(task.outcome())) {
                throw Task.<E>rethrow(failure.cause());
            }
        }
        return task.toCompletableFuture();
    }

    @Override
    void ended() {
        pool.untrack(this);
    }
}
