package dev.extrafun.spring.task;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.TimeoutTask;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.LogFactory;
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

    /** Spring submits a {@code void} method here and drops the future, so only the log can tell that it never ran. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the callback cannot fail
    public <T extends @Nullable Object> TimeoutTask<T> submit(Callable<T> task) {
        AtomicBoolean began = new AtomicBoolean();
        TimeoutTask<T> submitted = start(() -> {
            began.set(true);
            return task.call();
        });
        submitted.toCompletableFuture().whenComplete((value, failure) -> {
            if (failure instanceof DeadlineExceededException && !began.get()) {
                LogFactory.getLog(RunnerAsyncExecutor.class)
                        .warn("An @Async method never ran, because it expired in the queue: " + failure.getMessage()
                                + ". Raise that limit, or the executor's max-concurrency.");
            }
        });
        return submitted;
    }

    private <T extends @Nullable Object> TimeoutTask<T> start(Callable<T> task) {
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
        return start(task).toCompletableFuture();
    }

    private static TaskRejectedException rejected(RejectedExecutionException cause) {
        return new TaskRejectedException(String.valueOf(cause.getMessage()), cause);
    }
}
