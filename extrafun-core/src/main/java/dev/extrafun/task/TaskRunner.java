package dev.extrafun.task;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs work that can be cancelled or time out, on its own workers or on the calling thread. It is thread-safe, and starts
 * no thread until one is needed.
 *
 * <p>Limits count from submission, and work that has expired never starts. A limit of zero or less has already expired; a
 * huge one saturates. Limits nest, and the earliest wins. When work is cancelled or expires, so do the tasks it started;
 * once it has returned or thrown, they are on their own.
 *
 * <p>{@link #named}, {@link #deferred}, {@link #withoutInterrupt}, {@link #detached} and {@link #onWorker} return a cheap
 * view with one option changed, which shares this runner's workers.
 */
public final class TaskRunner implements AutoCloseable {

    /** How long {@link #close} waits for cancelled bodies to leave. */
    private static final long CLEAN_UP_TIME = TimeUnit.SECONDS.toNanos(2);

    private final WorkerPool pool;
    private final Duration timeout;
    private final Duration shutdownGrace;
    private final TaskOptions options;

    private TaskRunner(WorkerPool pool, Duration timeout, Duration shutdownGrace, TaskOptions options) {
        this.pool = pool;
        this.timeout = timeout;
        this.shutdownGrace = shutdownGrace;
        this.options = options;
    }

    /** Starts from the same defaults as the properties. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Starts {@code body} on a worker, with no limit of its own.
     *
     * @throws RejectedExecutionException if the queue is full or the runner closed
     */
    public <T extends @Nullable Object> CancellableTask<T> withCancel(Callable<T> body) {
        return submit(null, body);
    }

    /**
     * Starts {@code body} on a worker. At the deadline its waiters are released and it is interrupted.
     *
     * @throws RejectedExecutionException if the queue is full or the runner closed
     */
    public <T extends @Nullable Object> TimeoutTask<T> withTimeout(Duration limit, Callable<T> body) {
        return submit(checked(limit), body);
    }

    /** {@link #withTimeout(Duration, Callable)} with this runner's {@link #timeout()}. */
    public <T extends @Nullable Object> TimeoutTask<T> withTimeout(Callable<T> body) {
        return submit(timeout, body);
    }

    /**
     * Runs {@code body} on the calling thread, and interrupts it at the deadline. A body that ignores the interrupt
     * returns late, and the call then fails all the same. Our interrupt does not outlive the call.
     *
     * @throws E what the body threw in time
     * @throws DeadlineExceededException if this limit or an enclosing one ran out
     * @throws CancellationException if an enclosing task was cancelled
     */
    public <T extends @Nullable Object, E extends Exception> T within(Duration limit, ThrowingSupplier<T, E> body)
            throws E {
        checked(limit);
        Objects.requireNonNull(body, "body must not be null");
        if (options.onWorker()) {
            WorkerTask<T> task = WorkerTask.create(pool, options, limit, body::get, false);
            task.start();
            return task.<E>fetchUnwrapped();
        }
        if (options.detached()) {
            return InlineScope.shielded(() -> InlineScope.within(options, limit, body));
        }
        return InlineScope.within(options, limit, body);
    }

    /**
     * {@link #within} for a body that returns a stage: the limit runs until that stage completes. An expiry fails the
     * returned future with {@link DeadlineExceededException} and cancels the body's stage, as cancelling the future does.
     *
     * @throws E what the body threw in time, unless it ran {@link #onWorker}
     */
    public <T extends @Nullable Object, E extends Exception> CompletableFuture<T> withinStage(
            Duration limit, ThrowingSupplier<? extends CompletionStage<T>, E> body) throws E {
        checked(limit);
        Objects.requireNonNull(body, "body must not be null");
        if (options.onWorker()) {
            WorkerTask<T> task = WorkerTask.create(pool, options, limit, body::get, true);
            task.start();
            return task.toCompletableFuture();
        }
        if (options.detached()) {
            return InlineScope.shielded(() -> CallingThreadTask.run(pool, options, limit, body));
        }
        return CallingThreadTask.run(pool, options, limit, body);
    }

    /** {@link #withCancel} for a body without a value. */
    public CancellableTask<@Nullable Void> runWithCancel(ThrowingRunnable<?> body) {
        return withCancel(withoutValue(body)::get);
    }

    /** {@link #withTimeout(Duration, Callable)} for a body without a value. */
    public TimeoutTask<@Nullable Void> runWithTimeout(Duration limit, ThrowingRunnable<?> body) {
        return withTimeout(limit, withoutValue(body)::get);
    }

    /** {@link #withTimeout(Callable)} for a body without a value. */
    public TimeoutTask<@Nullable Void> runWithTimeout(ThrowingRunnable<?> body) {
        return runWithTimeout(timeout, body);
    }

    /** {@link #within} for a body without a value. */
    public <E extends Exception> void runWithin(Duration limit, ThrowingRunnable<E> body) throws E {
        within(limit, withoutValue(body));
    }

    /** Names the work in exceptions and in {@link #running()}. Keep keys and secrets out of it. */
    public TaskRunner named(String name) {
        return with(options.named(Objects.requireNonNull(name, "name must not be null")));
    }

    /** Tasks are submitted, and their limit starts, at {@link CancellableTask#start()} or the first wait. */
    public TaskRunner deferred() {
        return with(options.asDeferred());
    }

    /** A cancel or expiry releases waiters, runs hooks and fails checkpoints, but does not interrupt the body. */
    public TaskRunner withoutInterrupt() {
        return with(options.withoutInterrupt());
    }

    /** The work is not subject to the limit or the cancellation of whatever started it. */
    public TaskRunner detached() {
        return with(options.asDetached());
    }

    /**
     * {@link #within} runs its body on a worker, so the caller is released on time even if the body ignores the
     * interrupt. The body leaves the caller's transaction behind. Interrupting the caller cancels it.
     */
    public TaskRunner onWorker() {
        return with(options.asOnWorker());
    }

    /** The limit for calls that give none. */
    public Duration timeout() {
        return timeout;
    }

    /**
     * This runner for code that wants the JDK's interface. Each task gets {@link #timeout()}, and shutting the service down
     * shuts this runner down. When a task expires in the queue, its future fails, also one from {@code
     * CompletableFuture.supplyAsync}. For a plain {@code Runnable} given to {@code execute} that is logged.
     */
    public ExecutorService asExecutorService() {
        return new RunnerExecutorService(this, pool);
    }

    /** The counts of this runner and all its views. */
    public TaskStats stats() {
        RunnerStatistics statistics = options.statistics();
        return new TaskStats(
                statistics.succeeded.sum(),
                statistics.failed.sum(),
                statistics.cancelled.sum(),
                statistics.expired.sum(),
                statistics.rejected.sum(),
                pool.busy(),
                pool.queued(),
                statistics.overdue.size());
    }

    /** The bodies on this runner's workers and its {@code within} calls older than about 10 ms, oldest first. */
    public List<RunningTask> running() {
        Set<Scope> scopes = new HashSet<>(pool.running());
        scopes.addAll(options.statistics().overdue);
        for (Scope scope : DeadlineKeeper.INSTANCE.watched()) {
            if (scope.options.statistics() == options.statistics() && scope.isOpen() && scope.stack() != null) {
                scopes.add(scope);
            }
        }
        long now = MonotonicClock.now();
        return scopes.stream()
                .map(scope -> scope.describe(now))
                .sorted(Comparator.comparing(RunningTask::age).reversed())
                .toList();
    }

    /**
     * Refuses new tasks, except those that running work starts, waits out the shutdown grace and cancels what is left.
     * Cancelled bodies get two more seconds to leave; any that stay are logged. {@link #within} keeps working.
     */
    @Override
    public void close() {
        awaitDrained(pool.drain() + MonotonicClock.nanosOf(shutdownGrace));
        if (!awaitDrained(pool.close() + CLEAN_UP_TIME)) {
            System.getLogger(TaskRunner.class.getName())
                    .log(Level.WARNING, "These tasks ignored their cancellation and still run: " + pool.running());
        } else {
            pool.joinWorkers(MonotonicClock.now() + CLEAN_UP_TIME);
        }
        DeadlineKeeper.INSTANCE.retireIfIdle(MonotonicClock.now() + CLEAN_UP_TIME);
    }

    private boolean awaitDrained(long waitUntil) {
        try {
            return pool.awaitDrained(waitUntil - MonotonicClock.now());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private <T extends @Nullable Object> WorkerTask<T> submit(@Nullable Duration limit, Callable<T> body) {
        WorkerTask<T> task =
                WorkerTask.create(pool, options, limit, Objects.requireNonNull(body, "body must not be null"), false);
        if (!options.deferred()) {
            task.start();
        }
        return task;
    }

    private TaskRunner with(TaskOptions changed) {
        return new TaskRunner(pool, timeout, shutdownGrace, changed);
    }

    private static Duration checked(Duration limit) {
        return Objects.requireNonNull(limit, "limit must not be null");
    }

    @SuppressWarnings("NullAway") // it does not read the type argument
    static <E extends Exception> ThrowingSupplier<@Nullable Void, E> withoutValue(ThrowingRunnable<E> body) {
        Objects.requireNonNull(body, "body must not be null");
        return () -> {
            body.run();
            return null;
        };
    }

    /** The settings of a new runner. */
    public static final class Builder {

        private static final long KEEP_ALIVE = TimeUnit.SECONDS.toNanos(10);

        private String name = "default";
        private Duration timeout = Duration.ofSeconds(30);
        private int maxConcurrency = 200;
        private int queueCapacity = 10_000;
        private Duration shutdownGrace = Duration.ofSeconds(10);
        private boolean virtualThreads;
        private boolean recordStats;
        private @Nullable UnaryOperator<Runnable> decorator;

        private Builder() {}

        /** Appears in thread names and rejections. */
        public Builder name(String name) {
            this.name = Objects.requireNonNull(name, "name must not be null");
            return this;
        }

        /** The limit for calls that give none; 30 seconds by default. */
        public Builder timeout(Duration timeout) {
            require(timeout.compareTo(Duration.ZERO) > 0, "timeout must be more than zero", timeout);
            this.timeout = timeout;
            return this;
        }

        /** How many bodies run at once; 200 by default. */
        public Builder maxConcurrency(int maxConcurrency) {
            require(maxConcurrency > 0, "maxConcurrency must be at least 1", maxConcurrency);
            this.maxConcurrency = maxConcurrency;
            return this;
        }

        /** How many tasks may wait for a worker before the next is rejected; 10,000 by default. */
        public Builder queueCapacity(int queueCapacity) {
            require(queueCapacity >= 0, "queueCapacity must be 0 or more", queueCapacity);
            this.queueCapacity = queueCapacity;
            return this;
        }

        /** How long {@link TaskRunner#close} lets tasks finish; 10 seconds by default. */
        public Builder shutdownGrace(Duration shutdownGrace) {
            require(!shutdownGrace.isNegative(), "shutdownGrace must be zero or more", shutdownGrace);
            this.shutdownGrace = shutdownGrace;
            return this;
        }

        /** Whether workers are virtual threads, which need Java 21. {@link #maxConcurrency} still applies. */
        public Builder virtualThreads(boolean virtualThreads) {
            this.virtualThreads = virtualThreads;
            return this;
        }

        /** Wraps each body that goes to a worker. It is called on the submitting thread, and can carry its context over. */
        public Builder decorator(UnaryOperator<Runnable> decorator) {
            this.decorator = Objects.requireNonNull(decorator, "decorator must not be null");
            return this;
        }

        /** Counts outcomes for {@link TaskRunner#stats}, at one more atomic operation a call. */
        public Builder recordStats() {
            recordStats = true;
            return this;
        }

        /** Builds the runner. Its workers, hooks and callbacks get the calling thread's context class loader. */
        public TaskRunner build() {
            return build(ContextClassLoaders.current());
        }

        /** Builds a runner that may outlive the application that first uses it, so each body brings its own class loader. */
        TaskRunner buildShared() {
            decorator = body -> {
                ClassLoader submitters = ContextClassLoaders.current();
                return () -> ContextClassLoaders.runWith(submitters, body);
            };
            return build(null);
        }

        private TaskRunner build(@Nullable ClassLoader classLoader) {
            String prefix = "extrafun-" + name;
            ThreadFactory threads =
                    virtualThreads ? VirtualThreads.named(prefix, classLoader) : new DaemonThreads(prefix, classLoader);
            var limits = new WorkerPool.Limits(maxConcurrency, queueCapacity, virtualThreads ? 0 : KEEP_ALIVE);
            return new TaskRunner(
                    new WorkerPool(name, limits, threads, decorator),
                    timeout,
                    shutdownGrace,
                    TaskOptions.defaults(new RunnerStatistics(recordStats), classLoader));
        }

        private static void require(boolean holds, String rule, Object value) {
            if (!holds) {
                throw new IllegalArgumentException(rule + ", but is " + value);
            }
        }
    }
}
