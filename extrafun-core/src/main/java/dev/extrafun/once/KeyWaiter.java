package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.extrafun.task.TaskContext;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** The waiting of one call: bounded by {@code max-wait} over all its rounds, and by the deadline of its task. */
final class KeyWaiter {

    private static final long FIRST_PAUSE_NANOS = MILLISECONDS.toNanos(2);
    private static final long LONGEST_PAUSE_NANOS = MILLISECONDS.toNanos(200);
    private static final long ROUND_NANOS = MILLISECONDS.toNanos(250);

    private final OnceOperation<?> operation;
    private final Duration maxWait;
    private final long start = System.nanoTime();
    private long pauseNanos = FIRST_PAUSE_NANOS;
    private boolean waited;
    private boolean outwaitedARound;

    KeyWaiter(OnceOperation<?> operation, Duration maxWait) {
        this.operation = operation;
        this.maxWait = maxWait;
    }

    void await(CountDownLatch latch) {
        var unused = await(latch, Long.MAX_VALUE);
    }

    /** Like {@link #await(CountDownLatch)}, but comes back after a short while, so that the caller can look for a deadlock. */
    void awaitForARound(CountDownLatch latch) {
        outwaitedARound |= !await(latch, ROUND_NANOS);
    }

    boolean hasOutwaitedARound() {
        return outwaitedARound;
    }

    /** How much longer this caller may wait. */
    Duration timeLeft() {
        return Duration.ofNanos(Math.max(0, leftNanos()));
    }

    /** Waits between two looks at a key that another process holds, a little longer each time. */
    void pause() {
        countWait();
        long left = leftNanos();
        if (left <= 0) {
            throw exhausted();
        }
        try {
            NANOSECONDS.sleep(Math.min(left, ThreadLocalRandom.current().nextLong(pauseNanos / 2, pauseNanos)));
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
        pauseNanos = Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
        TaskContext.current().checkpoint();
    }

    OnceInProgressException obstructing() {
        countWait();
        return new OnceInProgressException(operation.name(), "cannot finish while this transaction waits for it", null);
    }

    OnceInProgressException deadlocked() {
        return new OnceInProgressException(
                operation.name(), "its caller waits for a key that this caller holds, which is a deadlock", null);
    }

    /** A future of this caller's own that follows {@code stage}, for as long as this caller may wait. */
    <T extends @Nullable Object> CompletableFuture<T> follow(CompletableFuture<T> stage, StageWorkers workers) {
        CompletableFuture<T> own = stage.thenApply(value -> {
            operation.counters.replayedToFollower();
            return value;
        });
        Future<?> timeout = workers.timeOutLater(maxWaitLeftNanos(), () -> own.completeExceptionally(tooLong()));
        var unused = own.whenComplete((value, failure) -> timeout.cancel(false));
        return own;
    }

    IllegalStateException reentered() {
        return new IllegalStateException(OperationNames.quote(operation.name())
                + " was called with a key that this thread already holds, and would wait for itself."
                + " Use another key, or call the inner code directly");
    }

    /** Returns whether the latch opened within {@code limitNanos}, and throws if this caller may wait no longer. */
    private boolean await(CountDownLatch latch, long limitNanos) {
        countWait();
        long left = leftNanos();
        boolean opened;
        try {
            opened = latch.getCount() == 0 || latch.await(Math.min(left, limitNanos), NANOSECONDS);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
        if (!opened && left <= limitNanos) {
            throw exhausted();
        }
        TaskContext.current().checkpoint();
        return opened;
    }

    private long leftNanos() {
        long left = maxWaitLeftNanos();
        Duration task = TaskContext.current().remaining().orElse(null);
        return task != null && task.compareTo(Duration.ofNanos(left)) < 0 ? task.toNanos() : left;
    }

    private long maxWaitLeftNanos() {
        return maxWait.toNanos() - (System.nanoTime() - start);
    }

    private void countWait() {
        if (!waited) {
            waited = true;
            operation.counters.waited();
        }
    }

    private RuntimeException exhausted() {
        TaskContext.current().checkpoint();
        return tooLong();
    }

    private OnceInProgressException tooLong() {
        return new OnceInProgressException(
                operation.name(), "did not finish within max-wait (" + maxWait.toMillis() + "ms)", null);
    }

    private RuntimeException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        return new OnceInProgressException(operation.name(), "the wait for it was interrupted", cause);
    }
}
