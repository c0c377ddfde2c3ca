package dev.extrafun.task;

import dev.extrafun.task.internal.RunnerRejectedException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A runner's workers and queue.
 *
 * <p>A {@code ThreadPoolExecutor} would keep expired tasks in its queue, and either start a thread per task or none until
 * the queue is full. Here at most one worker is being woken at a time, and it wakes the next if it leaves tasks behind, so
 * the pool grows as far as blocked bodies require and a burst of short ones costs few wake-ups.
 */
final class WorkerPool {

    record Limits(int maxConcurrency, int queueCapacity, long keepAlive) {}

    private final String name;
    private final Limits limits;
    private final ThreadFactory threads;
    private final @Nullable UnaryOperator<Runnable> decorator;

    private final DelegatingLock lock = new DelegatingLock();
    private final TaskQueue queue = new TaskQueue();
    private final Set<Worker> workers = new HashSet<>();
    private final Deque<Worker> idle = new ArrayDeque<>();

    /** Tasks that hold no worker while they wait for a stage. */
    private final Set<Task<?>> staged = new HashSet<>();

    /** The worker that has been woken or started, and has not yet looked at the queue. */
    private @Nullable Worker waking;

    /** Present while someone waits for the pool to drain. */
    private @Nullable CountDownLatch drained;

    private int busy;
    private boolean draining;
    private boolean closed;
    private long drainingSince;
    private long closedSince;

    WorkerPool(String name, Limits limits, ThreadFactory threads, @Nullable UnaryOperator<Runnable> decorator) {
        this.name = name;
        this.limits = limits;
        this.threads = threads;
        this.decorator = decorator;
    }

    @Nullable
    UnaryOperator<Runnable> decorator() {
        return decorator;
    }

    /** Returns false for a task that was stopped on its way here. */
    boolean submit(WorkerTask<?> task) {
        Worker recruit;
        lock.lock();
        try {
            // Work that is being given time to finish may need to start more.
            if (closed || (draining && task.parent == null)) {
                throw new RunnerRejectedException("Executor '" + name + "' is shutting down");
            }
            if (isFull()) {
                throw new RunnerRejectedException("Executor '" + name + "' is full: " + busy + " running and "
                        + queue.size() + " queued. Submit less, or raise its max-concurrency or queue-capacity.");
            }
            if (!task.isOpen()) {
                return false;
            }
            queue.add(task);
            recruit = recruit();
        } finally {
            lock.unlock();
        }
        Throwable noThread = wake(recruit);
        if (noThread != null) {
            giveUp(task, noThread);
        }
        return true;
    }

    /** Rejects {@code task}, and cancels those that joined the queue meanwhile if no worker will come for them. */
    private void giveUp(WorkerTask<?> task, Throwable noThread) {
        boolean withdrawn = lock.call(() -> dequeue(task));
        List<WorkerTask<?>> stranded = lock.call(() -> workers.isEmpty() ? queue.toList() : List.of());
        stranded.forEach(other -> other.cancelBecause("executor '" + name + "' could not start a thread"));
        if (withdrawn) {
            throw new RunnerRejectedException("Executor '" + name + "' could not start a thread", noThread);
        }
    }

    private boolean isFull() {
        long room = (long) limits.maxConcurrency() + limits.queueCapacity() - busy - queue.size();
        // A worker still counts as busy for a moment after its waiter was released; that waiter must find room.
        return room <= 0 && room + workers.stream().filter(Worker::isFinishing).count() <= 0;
    }

    /** Takes a stopped task out of the queue, if it is there, without waiting for the lock. */
    void withdraw(WorkerTask<?> task) {
        lock.runOrDelegate(() -> {
            if (dequeue(task)) {
                task.markBodyGone();
            }
        });
    }

    private boolean dequeue(WorkerTask<?> task) {
        boolean removed = queue.remove(task);
        signalIfDrained();
        return removed;
    }

    /** Keeps the pool from counting as drained until {@link #untrack}. */
    void track(Task<?> task) {
        lock.call(() -> task.isOpen() && staged.add(task));
    }

    /** Does not wait for the lock. */
    void untrack(Task<?> task) {
        lock.runOrDelegate(() -> {
            staged.remove(task);
            signalIfDrained();
        });
    }

    private @Nullable Worker recruit() {
        if (waking != null || queue.size() == 0) {
            return null;
        }
        Worker recruit = idle.pollFirst();
        if (recruit == null && workers.size() < limits.maxConcurrency()) {
            recruit = new Worker();
            workers.add(recruit);
        }
        if (recruit != null) {
            recruit.resting = false;
        }
        waking = recruit;
        return recruit;
    }

    /** Returns the failure to start a thread, if there was one. */
    private @Nullable Throwable wake(@Nullable Worker recruit) {
        if (recruit == null) {
            return null;
        }
        if (recruit.thread != null) {
            LockSupport.unpark(recruit.thread);
            return null;
        }
        try {
            threads.newThread(recruit).start();
            return null;
        } catch (RuntimeException | OutOfMemoryError e) {
            lock.runOrDelegate(() -> {
                waking = null;
                workers.remove(recruit);
            });
            return e;
        }
    }

    private boolean hasDrained() {
        return draining && busy == 0 && queue.size() == 0 && staged.isEmpty();
    }

    private void signalIfDrained() {
        if (drained != null && hasDrained()) {
            drained.countDown();
            drained = null;
        }
    }

    /** Refuses new tasks, except those that running work starts. Returns when that began. */
    long drain() {
        return lock.call(() -> {
            if (!draining) {
                draining = true;
                drainingSince = MonotonicClock.now();
            }
            for (Worker worker = idle.poll(); worker != null; worker = idle.poll()) {
                worker.resting = false;
                LockSupport.unpark(worker.thread);
            }
            signalIfDrained();
            return drainingSince;
        });
    }

    /** Refuses all new tasks and cancels the rest, queued ones first so that none of them starts. Returns when that began. */
    long close() {
        drain();
        List<Task<?>> unfinished = lock.call(() -> {
            if (!closed) {
                closed = true;
                closedSince = MonotonicClock.now();
            }
            List<Task<?>> tasks = new ArrayList<>(queue.toList());
            tasks.addAll(running());
            tasks.addAll(staged);
            return tasks;
        });
        unfinished.forEach(task -> task.cancelBecause("executor '" + name + "' is shutting down"));
        return lock.call(() -> closedSince);
    }

    boolean isDraining() {
        return lock.call(() -> draining);
    }

    boolean isDrained() {
        return lock.call(this::hasDrained);
    }

    boolean awaitDrained(long nanos) throws InterruptedException {
        CountDownLatch latch = lock.call(() -> {
            CountDownLatch shared = Objects.requireNonNullElseGet(drained, () -> new CountDownLatch(1));
            drained = shared;
            signalIfDrained();
            return shared;
        });
        return latch.getCount() == 0 || (nanos > 0 && latch.await(nanos, TimeUnit.NANOSECONDS));
    }

    void joinWorkers(long waitUntil) {
        if (threads instanceof DaemonThreads platformThreads) {
            platformThreads.joinAll(waitUntil);
        }
    }

    List<Task<?>> running() {
        return lock.call(() -> workers.stream()
                .<Task<?>>map(worker -> worker.task)
                .filter(Objects::nonNull)
                .toList());
    }

    int busy() {
        return lock.call(() -> busy);
    }

    /** Leaves out the tasks that a free worker is about to take. */
    int queued() {
        return lock.call(() -> Math.max(0, queue.size() + busy - limits.maxConcurrency()));
    }

    private final class Worker implements Runnable {

        private @Nullable Thread thread;
        private @Nullable WorkerTask<?> task;
        private volatile boolean resting;
        private boolean retired;

        boolean isFinishing() {
            return task != null && task.hasStopped();
        }

        @Override
        public void run() {
            thread = Thread.currentThread();
            while (runNext() || rest()) {
                // Whatever interrupt a body left behind is not meant for the next one.
                Thread.interrupted();
            }
        }

        /** Returns false if the queue was empty; the worker is then resting, or no longer part of the pool. */
        private boolean runNext() {
            WorkerTask<?> next;
            Worker recruit;
            lock.lock();
            try {
                if (waking == this) {
                    waking = null;
                }
                next = queue.poll();
                busy += (next == null ? 0 : 1) - (task == null ? 0 : 1);
                task = next;
                if (next == null) {
                    standDown();
                    return false;
                }
                recruit = recruit();
            } finally {
                lock.unlock();
            }
            // If no thread can be started, this worker comes back for the rest.
            wake(recruit);
            try {
                next.run();
            } catch (RuntimeException | Error e) {
                // Thrown by the body's own kind of stage, or by the JVM. The task must settle, and the pool keep its
                // worker.
                next.settle(new Outcome.Failure(e));
            }
            return true;
        }

        private void standDown() {
            signalIfDrained();
            retired = draining || limits.keepAlive() == 0;
            if (retired) {
                workers.remove(this);
            } else {
                resting = true;
                idle.addFirst(this);
            }
        }

        /** Returns false when the worker should exit. */
        private boolean rest() {
            long restUntil = MonotonicClock.now() + limits.keepAlive();
            while (resting) {
                long left = restUntil - MonotonicClock.now();
                if (left <= 0) {
                    return lock.call(() -> !(idle.removeLastOccurrence(this) && workers.remove(this)));
                }
                Thread.interrupted();
                LockSupport.parkNanos(WorkerPool.this, left);
            }
            return !retired;
        }
    }
}
