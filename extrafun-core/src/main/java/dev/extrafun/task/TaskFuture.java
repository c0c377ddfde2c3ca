package dev.extrafun.task;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A future whose cancellation reaches its task. */
final class TaskFuture<T extends @Nullable Object> extends CompletableFuture<T> {

    private final Task<T> task;
    private final @Nullable ClassLoader classLoader;

    TaskFuture(Task<T> task) {
        this.task = task;
        this.classLoader = task.options.loaderForCallbacks();
    }

    /** Runs the callbacks, on this thread. */
    void completeWith(Outcome outcome) {
        ContextClassLoaders.runWith(classLoader, () -> {
            if (outcome instanceof Outcome.Success success) {
                complete(task.valueOf(success));
            } else {
                completeExceptionally(Task.causeOf(outcome));
            }
        });
    }

    /** Always interrupts: callers of a {@code CompletableFuture} are taught that the argument makes no difference. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        task.cancel(true);
        return task.isCancelled() && super.cancel(mayInterruptIfRunning);
    }
}
