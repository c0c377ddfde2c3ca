package dev.extrafun.task;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A task whose body runs on one of a pool's workers. */
final class WorkerTask<T extends @Nullable Object> extends Task<T> implements TimeoutTask<T> {

    private static final VarHandle STARTED = VarHandles.field(MethodHandles.lookup(), "started", boolean.class);
    private static final VarHandle STOPPED = VarHandles.field(MethodHandles.lookup(), "stopped", CountDownLatch.class);
    private static final CountDownLatch ALREADY_STOPPED = new CountDownLatch(0);

    // The links of TaskQueue, guarded by the pool's lock.
    @Nullable
    WorkerTask<?> earlier;

    @Nullable
    WorkerTask<?> later;

    private final WorkerPool pool;
    private final boolean returnsStage;

    /** Dropped once it cannot run any more, so that a handle does not keep what the body captured. */
    private @Nullable Callable<?> work;

    @SuppressWarnings("unused") // written through STARTED
    private volatile boolean started;

    /** A waiter's latch, or {@link #ALREADY_STOPPED}. */
    @SuppressWarnings("unused") // written through STOPPED
    private volatile @Nullable CountDownLatch stopped;

    private WorkerTask(WorkerPool pool, TaskOptions options, @Nullable Duration limit, boolean returnsStage) {
        super(options, limit);
        this.pool = pool;
        this.returnsStage = returnsStage;
    }

    static <T extends @Nullable Object> WorkerTask<T> create(
            WorkerPool pool, TaskOptions options, @Nullable Duration limit, Callable<?> body, boolean returnsStage) {
        WorkerTask<T> task = new WorkerTask<>(pool, options, limit, returnsStage);
        UnaryOperator<Runnable> decorator = pool.decorator();
        task.work = decorator == null ? body : new DecoratedBody(decorator, () -> task.runHere(body));
        task.attach();
        return task;
    }

    @Override
    public void start() {
        if (started || !STARTED.compareAndSet(this, false, true)) {
            return;
        }
        if (returnsStage) {
            pool.track(this);
        }
        try {
            if (begin() && pool.submit(this)) {
                return;
            }
        } catch (RejectedExecutionException e) {
            stop(new Outcome.Cancelled("'" + options.name() + "' was rejected: " + e.getMessage(), false, true));
            markBodyGone();
            throw e;
        }
        markBodyGone();
    }

    @Override
    void startForWaiter() {
        try {
            start();
        } catch (RejectedExecutionException reportedByTheOutcome) {
            // The task is cancelled now, with the rejection as the reason.
        }
    }

    /** Called by the worker that took this task from the queue. */
    void run() {
        Callable<?> body = Objects.requireNonNull(work);
        Outcome ofBody = body instanceof DecoratedBody decorated ? decorated.call() : runHere(body);
        markBodyGone();
        if (returnsStage) {
            follow(ofBody);
        } else {
            settle(ofBody);
        }
    }

    @Override
    void ended() {
        if (returnsStage) {
            pool.untrack(this);
        }
        if (hasStopped()) {
            return;
        }
        if (STARTED.compareAndSet(this, false, true)) {
            markBodyGone();
        } else {
            pool.withdraw(this);
        }
    }

    /** The body has left its thread, or is certain never to start. */
    void markBodyGone() {
        work = null;
        CountDownLatch waiters = (CountDownLatch) STOPPED.getAndSet(this, ALREADY_STOPPED);
        if (waiters != null) {
            waiters.countDown();
        }
    }

    boolean hasStopped() {
        return stopped == ALREADY_STOPPED;
    }

    @Override
    public boolean awaitStopped(Duration limit) {
        long nanos = MonotonicClock.nanosOf(Objects.requireNonNull(limit, "limit must not be null"));
        startForWaiter();
        try {
            if (!hasStopped()) {
                STOPPED.compareAndSet(this, null, new CountDownLatch(1));
                if (!Objects.requireNonNull(stopped).await(nanos, TimeUnit.NANOSECONDS)) {
                    return false;
                }
            }
            // The worker settles the task an instant later, and whoever sees it stopped expects it done.
            awaitOutcome();
            return true;
        } catch (InterruptedException e) {
            throw interruptedWait(e);
        }
    }

    @Override
    public T fetch() {
        Outcome outcome;
        try {
            outcome = awaitOutcome();
        } catch (InterruptedException e) {
            throw interruptedWait(e);
        }
        if (outcome instanceof Outcome.Success success) {
            return valueOf(success);
        }
        throw new TaskFailedException(options.name(), causeOf(outcome));
    }

    /** Waits as if the body ran on this thread: its exception is not wrapped, and an interrupt stops it. */
    <E extends Exception> T fetchUnwrapped() throws E {
        Outcome outcome = null;
        boolean interrupted = false;
        while (outcome == null) {
            try {
                outcome = awaitOutcome();
            } catch (InterruptedException e) {
                // If the body has committed, the cancel loses, and its result is owed to this caller.
                interrupted = true;
                cancel("its caller was interrupted");
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (outcome instanceof Outcome.Success success) {
            return valueOf(success);
        }
        throw Task.<E>rethrow(causeOf(outcome));
    }

    @Override
    public void await() {
        fetch();
    }

    @Override
    public void cancel() {
        cancel(true);
    }

    @Override
    public void cancel(String reason) {
        cancelBecause(Objects.requireNonNull(reason, "reason must not be null"));
    }

    @Override
    public Duration remaining() {
        if (isDone()) {
            return Duration.ZERO;
        }
        // The deadline is zero until the clock has started.
        Duration left =
                deadline == 0 ? Duration.ofNanos(MonotonicClock.nanosOf(limit)) : timeLeft(MonotonicClock.now());
        return left == null ? Duration.ofNanos(MonotonicClock.FOREVER) : left;
    }

    @Override
    public String toString() {
        return "Task[" + options.name() + (isDone() ? ", done]" : "]");
    }
}
