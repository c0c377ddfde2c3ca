package dev.extrafun.spring.task;

import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TimeoutTask;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.core.task.TaskRejectedException;

/** A runner as {@code @Async} sees it. Futures are the tasks' own, so they settle even if the body never starts. */
final class RunnerAsyncExecutor implements AsyncTaskExecutor {

    private final TaskRunner runner;

    RunnerAsyncExecutor(TaskRunner runner) {
        this.runner = runner.named("@Async");
    }

    @Override
    public void execute(Runnable task) {
        try {
            runner.asExecutorService().execute(task);
        } catch (RejectedExecutionException e) {
            throw rejected(e);
        }
    }

    @Override
    public Future<?> submit(Runnable task) {
        return submit(Executors.callable(task));
    }

    @Override
    public <T extends @Nullable Object> TimeoutTask<T> submit(Callable<T> task) {
        try {
            return runner.withTimeout(task);
        } catch (RejectedExecutionException e) {
            throw rejected(e);
        }
    }

    @Override
    @SuppressWarnings("NullAway") // it does not read the type argument
    public CompletableFuture<Void> submitCompletable(Runnable task) {
        return submitCompletable(Executors.<Void>callable(task, null));
    }

    @Override
    public <T extends @Nullable Object> CompletableFuture<T> submitCompletable(Callable<T> task) {
        return submit(task).toCompletableFuture();
    }

    private static TaskRejectedException rejected(RejectedExecutionException cause) {
        return new TaskRejectedException(String.valueOf(cause.getMessage()), cause);
    }
}
