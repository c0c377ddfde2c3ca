package dev.extrafun.task;

import dev.extrafun.lifecycle.Cancellable;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Work on a worker thread that can be stopped.
 *
 * <p>One atomic step chooses between the result, a failure, a cancel and an expiry; whatever comes later changes nothing.
 * Waiters are released at that step, even if the body is still running: {@link #awaitStopped} tells when it has left.
 *
 * <p>{@link Future}'s methods follow the JDK's contract, with an expiry as an {@link ExecutionException} caused by {@link
 * DeadlineExceededException}. The other waits, when the waiting thread is interrupted, keep its flag and throw {@link
 * CancellationException}; the task itself goes on.
 *
 * @param <T> the result
 */
public interface CancellableTask<T extends @Nullable Object> extends Future<T>, Cancellable {

    /**
     * Submits a {@linkplain TaskRunner#deferred() deferred} task; waiting for it does so too. Does nothing the second time.
     *
     * @throws RejectedExecutionException if the queue is full or the runner closed; the task is then cancelled
     */
    void start();

    /**
     * Waits for the result.
     *
     * @throws TaskFailedException if the task was cancelled, expired or threw
     */
    T fetch();

    /**
     * Waits as {@link #fetch} does, without the value.
     *
     * @throws TaskFailedException if the task was cancelled, expired or threw
     */
    void await();

    /** Cancels the task and the tasks it started, interrupts its body and runs its hooks. Does not wait for the body. */
    @Override
    void cancel();

    /** Cancels as {@link #cancel()} does; {@code reason} appears in the {@link CancellationException}. */
    void cancel(String reason);

    /** Waits up to {@code limit}, and returns true once the body has left its thread or is certain never to start. */
    boolean awaitStopped(Duration limit);

    /**
     * The task as a future, the same one each time; starts a deferred task. Cancelling the future cancels the task, while
     * cancelling a stage derived from it does not. Callbacks run on the worker, the cancelling thread or, after an expiry,
     * a spare thread.
     */
    CompletableFuture<T> toCompletableFuture();
}
