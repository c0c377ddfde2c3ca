package dev.extrafun.task;

import dev.extrafun.task.Outcome.Stop;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A scope whose outcome others wait for. */
abstract sealed class Task<T extends @Nullable Object> extends Scope implements Future<T>, Dependent
        permits WorkerTask, CallingThreadTask {

    private static final VarHandle SETTLED = VarHandles.field(MethodHandles.lookup(), "settled", CountDownLatch.class);
    private static final VarHandle FUTURE = VarHandles.field(MethodHandles.lookup(), "future", TaskFuture.class);

    private volatile @Nullable ScopeStack stack;
    private long order;

    // The latch and the future are made by whoever first needs them; most tasks need neither.
    @SuppressWarnings("unused") // written through SETTLED
    private volatile @Nullable CountDownLatch settled;

    @SuppressWarnings("unused") // written through FUTURE
    private volatile @Nullable TaskFuture<T> future;

    Task(TaskOptions options, @Nullable Duration limit) {
        super(options, limit);
    }

    /** Submits a deferred task for a waiter, who learns of a rejection from the outcome. */
    void startForWaiter() {}

    /** Called once the outcome is decided, before waiters are released. It must not wait for a lock. */
    abstract void ended();

    /** Ties this task to the scopes open on the calling thread, up to the nearest task. */
    final void attach() {
        Scope starter = options.detached() ? null : ScopeStack.innermostOfCurrentThread();
        parent = starter;
        order = starter == null ? 0 : Dependents.nextOrder();
        for (Scope scope = starter; scope != null; scope = scope.shielded ? null : nextOnThread(scope)) {
            scope.dependents().add(this);
        }
    }

    @Override
    public final long order() {
        return order;
    }

    private void detach() {
        for (Scope scope = parent; scope != null; scope = nextOnThread(scope)) {
            scope.dependents().remove(this);
        }
        // With the link kept, a chain of tasks that each start the next would stay in memory as a whole.
        parent = null;
    }

    private static @Nullable Scope nextOnThread(Scope scope) {
        return scope instanceof InlineScope ? scope.parent : null;
    }

    /** Starts the clock, and returns whether the task may still run. */
    final boolean begin() {
        long now = MonotonicClock.now();
        deadline = now + MonotonicClock.nanosOf(limit);
        if (poll(now) != null) {
            return false;
        }
        if (limit != null) {
            DeadlineKeeper.INSTANCE.watch(this, now);
        }
        return true;
    }

    /** Runs {@code body} in this scope on the current thread, unless the task has been stopped. */
    final Outcome runHere(Callable<?> body) {
        ScopeStack current = ScopeStack.ofCurrentThread();
        stack = current;
        current.push(this);
        try {
            throwIfStopped(MonotonicClock.now());
            return new Outcome.Success(body.call());
        } catch (Throwable thrown) {
            if (stopReason() != null) {
                current.keepForeignInterrupt(this, thrown);
            }
            return new Outcome.Failure(thrown);
        } finally {
            // The outcome is still open, so a stop may be on its way.
            current.pop(this, false);
            stack = null;
        }
    }

    final void settle(Outcome outcome) {
        if (finish(outcome)) {
            releaseWaiters();
            completeFuture();
        }
    }

    /** Settles once the stage that the body returned completes; a stop cancels that stage. */
    @SuppressWarnings("FutureReturnValueIgnored") // the callback cannot fail
    final void follow(Outcome ofBody) {
        if (!(ofBody instanceof Outcome.Success success && success.value() instanceof CompletionStage<?> stage)) {
            settle(ofBody);
            return;
        }
        stage.whenComplete((value, failure) -> settle(
                failure == null
                        ? new Outcome.Success(value)
                        : new Outcome.Failure(
                                failure instanceof CompletionException && failure.getCause() != null
                                        ? failure.getCause()
                                        : failure)));
        CancelHook.register(this, () -> stage.toCompletableFuture().cancel(true));
    }

    @Override
    final @Nullable ScopeStack stack() {
        return stack;
    }

    @Override
    final @Nullable Scope limitedBy() {
        return isOpen() ? parent : null;
    }

    @Override
    final void releaseWaiters() {
        ended();
        detach();
        CountDownLatch latch = settled;
        if (latch != null) {
            latch.countDown();
        }
    }

    @Override
    final void runCallbacks() {
        if (future != null) {
            OffloadPool.CALLBACKS.runOffKeeper(this::completeFuture);
        }
    }

    private void completeFuture() {
        TaskFuture<T> waiting = future;
        Outcome outcome = outcome();
        if (waiting != null && outcome != null) {
            waiting.completeWith(outcome);
        }
    }

    public final CompletableFuture<T> toCompletableFuture() {
        if (future == null) {
            FUTURE.compareAndSet(this, null, new TaskFuture<>(this));
        }
        startForWaiter();
        completeFuture();
        return Objects.requireNonNull(future);
    }

    final void cancelBecause(String reason) {
        stop(new Outcome.Cancelled("'" + options.name() + "' was cancelled: " + reason, true, false));
    }

    @Override
    public final boolean cancel(boolean mayInterruptIfRunning) {
        return stop(new Outcome.Cancelled("'" + options.name() + "' was cancelled", mayInterruptIfRunning, false));
    }

    @Override
    public final boolean isCancelled() {
        return outcome() instanceof Outcome.Cancelled;
    }

    @Override
    public final boolean isDone() {
        return outcome() != null;
    }

    @Override
    public final T get() throws InterruptedException, ExecutionException {
        return report(awaitOutcome());
    }

    @Override
    public final T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        Outcome outcome = awaitOutcome(unit.toNanos(timeout));
        if (outcome == null) {
            throw new TimeoutException("'" + options.name() + "' is still running");
        }
        return report(outcome);
    }

    private T report(Outcome outcome) throws ExecutionException {
        if (outcome instanceof Outcome.Success success) {
            return valueOf(success);
        }
        if (outcome instanceof Outcome.Cancelled cancelled) {
            throw cancelled.toException(null);
        }
        throw new ExecutionException(causeOf(outcome));
    }

    final Outcome awaitOutcome() throws InterruptedException {
        return Objects.requireNonNull(awaitOutcome(Long.MAX_VALUE));
    }

    final @Nullable Outcome awaitOutcome(long nanos) throws InterruptedException {
        startForWaiter();
        if (!isDone()) {
            SETTLED.compareAndSet(this, null, new CountDownLatch(1));
            CountDownLatch latch = Objects.requireNonNull(settled);
            if (isDone()) {
                return outcome();
            }
            if (nanos == Long.MAX_VALUE) {
                latch.await();
            } else {
                latch.await(nanos, TimeUnit.NANOSECONDS);
            }
        }
        return outcome();
    }

    final CancellationException interruptedWait(InterruptedException cause) {
        Thread.currentThread().interrupt();
        var exception = new CancellationException("Interrupted while waiting for '" + options.name() + "'");
        exception.initCause(cause);
        return exception;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // the body returned a T, which is null only if T allows it
    final T valueOf(Outcome.Success success) {
        return (T) success.value();
    }

    /** Throws what a body threw, which is an {@code E} or unchecked. */
    @SuppressWarnings("unchecked")
    static <E extends Throwable> RuntimeException rethrow(Throwable thrown) throws E {
        throw (E) thrown;
    }

    static Throwable causeOf(Outcome outcome) {
        return outcome instanceof Stop stop ? stop.toException(null) : ((Outcome.Failure) outcome).cause();
    }
}
