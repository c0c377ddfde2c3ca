package dev.extrafun.task;

import dev.extrafun.task.internal.RunnerRejectedException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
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

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition drained = lock.newCondition();
    private final TaskQueue queue = new TaskQueue();
    private final Set<Worker> workers = new HashSet<>();
    private final Deque<Worker> idle = new ArrayDeque<>();

    /** Tasks that hold no worker while they wait for a stage. */
    private final Set<Task<?>> staged = new HashSet<>();

    private @Nullable Worker waking;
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
        boolean withdrawn = withdraw(task);
        List<WorkerTask<?>> stranded = locked(() -> workers.isEmpty() ? queue.toList() : List.of());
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

    /** Takes a task out of the queue; false if it is not there. */
    boolean withdraw(WorkerTask<?> task) {
        return locked(() -> {
            boolean removed = queue.remove(task);
            signalIfDrained();
            return removed;
        });
    }

    void track(Task<?> task) {
        locked(() -> task.isOpen() && staged.add(task));
    }

    void untrack(Task<?> task) {
        runLocked(() -> {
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
            runLocked(() -> {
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
        if (hasDrained()) {
            drained.signalAll();
        }
    }

    /** Refuses new tasks, except those that running work starts. Returns when that began. */
    long drain() {
        return locked(() -> {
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
        List<Task<?>> unfinished = locked(() -> {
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
        return locked(() -> closedSince);
    }

    boolean isDraining() {
        return locked(() -> draining);
    }

    boolean isDrained() {
        return locked(this::hasDrained);
    }

    boolean awaitDrained(long nanos) throws InterruptedException {
        lock.lock();
        try {
            long left = nanos;
            while (!hasDrained()) {
                if (left <= 0) {
                    return false;
                }
                left = drained.awaitNanos(left);
            }
            return true;
        } finally {
            lock.unlock();
        }
    }

    void joinWorkers(long waitUntil) {
        if (threads instanceof DaemonThreads platformThreads) {
            platformThreads.joinAll(waitUntil);
        }
    }

    List<Task<?>> running() {
        return locked(() -> workers.stream()
                .<Task<?>>map(worker -> worker.task)
                .filter(Objects::nonNull)
                .toList());
    }

    int busy() {
        return locked(() -> busy);
    }

    /** Leaves out the tasks that a free worker is about to take. */
    int queued() {
        return locked(() -> Math.max(0, queue.size() + busy - limits.maxConcurrency()));
    }

    private <T> T locked(Supplier<T> action) {
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    private void runLocked(Runnable action) {
        locked(() -> {
            action.run();
            return true;
        });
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
                    return locked(() -> !(idle.removeLastOccurrence(this) && workers.remove(this)));
                }
                Thread.interrupted();
                LockSupport.parkNanos(WorkerPool.this, left);
            }
            return !retired;
        }
    }
}
