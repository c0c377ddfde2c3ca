package dev.extrafun.task;

import java.lang.System.Logger.Level;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that expires scopes.
 *
 * <p>Callers never touch its heap. They leave a note in a lock-free inbox, which the keeper reads every {@link #TICK} while
 * there is traffic. Most work has ended by then and costs nothing more. A thread's {@code within} calls share one note per
 * tick, and only a deadline that falls before the keeper's next round wakes it.
 *
 * <p>No deadline is missed, because a caller first publishes its scope and then reads {@link #nextRound}, while the keeper
 * first writes {@code nextRound} and then reads the inbox.
 *
 * <p>The keeper never waits for a lock, here or in anything that it calls. {@link DelegatingLock} explains the danger.
 */
final class DeadlineKeeper {

    static final DeadlineKeeper INSTANCE = new DeadlineKeeper();

    private static final VarHandle THREAD = VarHandles.field(MethodHandles.lookup(), "thread", Thread.class);

    private static final long TICK = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long TICK_WITHOUT_TRAFFIC_FOR = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long EXIT_WHEN_IDLE_FOR = TimeUnit.SECONDS.toNanos(10);
    private static final long NEVER = Long.MAX_VALUE;

    /** Points the keeper to a {@link Scope} or a {@link ScopeStack}. */
    private record Note(Object subject, @Nullable Note previous) {}

    private final AtomicReference<@Nullable Note> inbox = new AtomicReference<>();
    private final AtomicLong nextRound = new AtomicLong(NEVER);
    private final DaemonThreads threads = new DaemonThreads("extrafun-deadlines");
    private final DeadlineHeap heap = new DeadlineHeap();

    /** A request that the thread end now, to be answered with whether it does. */
    private final AtomicReference<@Nullable CompletableFuture<Boolean>> retirement = new AtomicReference<>();

    private volatile @Nullable Thread thread;

    // Only the keeper's thread uses these two.
    private long lastTraffic;
    private boolean lastRoundFailed;

    private DeadlineKeeper() {}

    /** Watches the scope just pushed on {@code stack}. */
    void watch(ScopeStack stack, long deadline, long now) {
        if (stack.inKeepersInbox) {
            wakeBy(deadline);
        } else {
            stack.inKeepersInbox = true;
            post(stack, Math.min(deadline, now + TICK));
        }
    }

    void watch(Task<?> task, long now) {
        post(task, Math.min(task.deadline, now + TICK));
    }

    /** Drops a scope that ended while in the heap. */
    void forget(Scope scope) {
        if (!isCurrentThread() || scope.heapIndex >= 0) {
            post(scope, MonotonicClock.now() + TICK);
        }
    }

    boolean isCurrentThread() {
        return Thread.currentThread() == thread;
    }

    /** The scopes that have lasted past a round. */
    List<Scope> watched() {
        return heap.toList();
    }

    private void post(Object subject, long readBy) {
        Note previous;
        do {
            previous = inbox.get();
        } while (!inbox.compareAndSet(previous, new Note(subject, previous)));
        wakeBy(readBy);
    }

    void wakeBy(long time) {
        if (time < nextRound.get() && time < nextRound.getAndAccumulate(time, Math::min)) {
            wake();
        }
    }

    private void wake() {
        Thread running = thread;
        if (running != null) {
            LockSupport.unpark(running);
            return;
        }
        Thread fresh = threads.newThread(this::keep);
        // If another thread was first, its first round is still to come, and sees what this caller has published.
        if (!THREAD.compareAndSet(this, null, fresh)) {
            threads.discard(fresh);
            return;
        }
        try {
            fresh.start();
        } catch (RuntimeException | Error e) {
            // The system is out of threads. The next caller tries again.
            threads.discard(fresh);
            thread = null;
            nextRound.set(NEVER);
            answerRetirement(true);
            throw e;
        }
    }

    /** Ends the keeper's thread and the spare threads now, unless some deadline is pending. The next use starts them again. */
    void retireIfIdle(long waitUntil) {
        Thread retiring = thread;
        // The last notes and hooks of the work that just ended may take a round or two.
        for (int attempt = 0; attempt < 3; attempt++) {
            if (askToRetire().join()) {
                DaemonThreads.join(retiring == null ? List.of() : List.of(retiring), waitUntil);
                OffloadPool.retireAll(waitUntil);
                return;
            }
            LockSupport.parkNanos(TICK);
        }
    }

    private CompletableFuture<Boolean> askToRetire() {
        CompletableFuture<Boolean> answer = Objects.requireNonNull(
                retirement.updateAndGet(asked -> Objects.requireNonNullElseGet(asked, CompletableFuture::new)));
        Thread running = thread;
        if (running == null) {
            answerRetirement(true);
        } else {
            LockSupport.unpark(running);
        }
        return answer;
    }

    private void answerRetirement(boolean ended) {
        CompletableFuture<Boolean> asked = retirement.getAndSet(null);
        if (asked != null) {
            asked.complete(ended);
        }
    }

    private void keep() {
        while (true) {
            // Read before the round, so that the round sees all that ended before the request.
            boolean askedToRetire = retirement.get() != null;
            long now = MonotonicClock.now();
            try {
                round(now, askedToRetire);
                lastRoundFailed = false;
            } catch (RuntimeException | Error e) {
                // Out of memory or threads, perhaps briefly. Every other deadline depends on this thread going on.
                nextRound.accumulateAndGet(now + TICK, Math::min);
                logOnce(e);
            }
            if ((askedToRetire || now - lastTraffic >= EXIT_WHEN_IDLE_FOR) && tryExit()) {
                answerRetirement(true);
                return;
            }
            if (askedToRetire) {
                answerRetirement(false);
            }
            sleep();
        }
    }

    /** Logs the first of a run of failures, from a spare thread, since a logger has locks. */
    private void logOnce(Throwable failure) {
        if (!lastRoundFailed) {
            lastRoundFailed = true;
            OffloadPool.CALLBACKS.execute(() -> System.getLogger(DeadlineKeeper.class.getName())
                    .log(Level.ERROR, "Could not expire a deadline", failure));
        }
    }

    private void round(long now, boolean retiring) {
        long tick = now + TICK;
        nextRound.set(tick);
        if (readInbox()) {
            lastTraffic = now;
        }
        long due = expireDue();
        if (retiring || now - lastTraffic > TICK_WITHOUT_TRAFFIC_FOR) {
            nextRound.compareAndSet(tick, NEVER);
        }
        due = Math.min(due, OffloadPool.superviseAll());
        nextRound.accumulateAndGet(inbox.get() == null ? due : Math.min(due, tick), Math::min);
    }

    private boolean readInbox() {
        Note newest = inbox.getAndSet(null);
        for (Note note = newest; note != null; note = note.previous()) {
            if (note.subject() instanceof ScopeStack stack) {
                stack.inKeepersInbox = false;
                for (Scope scope = stack.innermost(); scope != null; scope = scope.outer) {
                    review(scope);
                }
            } else {
                review((Scope) note.subject());
            }
        }
        return newest != null;
    }

    private void review(Scope scope) {
        if (!scope.isOpen()) {
            heap.remove(scope);
        } else if (scope.limit != null && scope.markWatched()) {
            heap.add(scope);
        }
    }

    /** Returns the earliest deadline that is left. */
    private long expireDue() {
        for (Scope scope = heap.earliest(); scope != null; scope = heap.earliest()) {
            if (scope.deadline > MonotonicClock.now()) {
                return scope.deadline;
            }
            heap.remove(scope);
            scope.expire();
        }
        return NEVER;
    }

    /**
     * A caller first lowers {@link #nextRound} and then reads {@link #thread}; this does the reverse. So either the caller
     * starts a new thread, or this one sees the new deadline and stays.
     */
    private boolean tryExit() {
        if (nextRound.get() != NEVER) {
            return false;
        }
        thread = null;
        return nextRound.get() == NEVER || !THREAD.compareAndSet(this, null, Thread.currentThread());
    }

    private void sleep() {
        while (retirement.get() == null) {
            long round = nextRound.get();
            long wait = (round == NEVER ? lastTraffic + EXIT_WHEN_IDLE_FOR : round) - MonotonicClock.now();
            if (wait <= 0) {
                return;
            }
            // A stray interrupt would turn parking into spinning.
            Thread.interrupted();
            LockSupport.parkNanos(this, wait);
        }
    }
}
