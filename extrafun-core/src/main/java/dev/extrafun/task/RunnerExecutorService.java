package dev.extrafun.task;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A runner behind the JDK's interface. Every task gets the runner's configured limit. */
final class RunnerExecutorService extends AbstractExecutorService {

    private final TaskRunner runner;
    private final WorkerPool pool;

    RunnerExecutorService(TaskRunner runner, WorkerPool pool) {
        this.runner = runner;
        this.pool = pool;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the callback cannot fail
    public void execute(Runnable command) {
        Objects.requireNonNull(command, "command must not be null");
        // Taken by the worker that runs the command, or by the stop that keeps it from ever running.
        AtomicBoolean taken = new AtomicBoolean();
        TimeoutTask<?> task = submit(() -> {
            if (!taken.getAndSet(true)) {
                command.run();
            }
        });
        task.toCompletableFuture().whenComplete((ignored, failure) -> {
            if (failure == null || (!taken.getAndSet(true) && AsyncStages.fail(command, failure))) {
                return;
            }
            // invokeAll and many callers wrap their work in a future, which would wait for ever if it never ran.
            if (command instanceof Future<?> future) {
                future.cancel(false);
            } else if (!(failure instanceof CancellationException)) {
                System.getLogger(TaskRunner.class.getName())
                        .log(Level.WARNING, "A task given to execute failed", failure);
            }
        });
    }

    @Override
    public <T extends @Nullable Object> TimeoutTask<T> submit(Callable<T> body) {
        TimeoutTask<T> task = runner.withTimeout(body);
        task.start();
        return task;
    }

    @Override
    public TimeoutTask<?> submit(Runnable body) {
        return submit(Executors.callable(body));
    }

    @Override
    public <T extends @Nullable Object> TimeoutTask<T> submit(Runnable body, T result) {
        return submit(Executors.callable(body, result));
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> bodies)
            throws InterruptedException, ExecutionException {
        try {
            return invokeAny(bodies, MonotonicClock.FOREVER, TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            throw new ExecutionException(e);
        }
    }

    /** The inherited form wraps each body twice, and would not notice one that expires in the queue. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // the callback cannot fail
    public <T extends @Nullable Object> T invokeAny(
            Collection<? extends Callable<T>> bodies, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        if (bodies.isEmpty()) {
            throw new IllegalArgumentException("invokeAny needs at least one task");
        }
        CompletableFuture<T> first = new CompletableFuture<>();
        AtomicInteger left = new AtomicInteger(bodies.size());
        List<TimeoutTask<T>> tasks = new ArrayList<>();
        try {
            for (Callable<T> body : bodies) {
                TimeoutTask<T> task = submit(body);
                tasks.add(task);
                task.toCompletableFuture().whenComplete((value, failure) -> {
                    if (failure == null) {
                        first.complete(value);
                    } else if (left.decrementAndGet() == 0) {
                        first.completeExceptionally(new CompletionException(failure));
                    }
                });
            }
            return first.get(timeout, unit);
        } finally {
            tasks.forEach(TimeoutTask::cancel);
        }
    }

    @Override
    public void shutdown() {
        pool.drain();
    }

    /** Queued tasks are cancelled, so that their futures settle, and none is left to return. */
    @Override
    public List<Runnable> shutdownNow() {
        pool.close();
        return List.of();
    }

    @Override
    public boolean isShutdown() {
        return pool.isDraining();
    }

    @Override
    public boolean isTerminated() {
        return pool.isDrained();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitDrained(unit.toNanos(timeout));
    }
}
