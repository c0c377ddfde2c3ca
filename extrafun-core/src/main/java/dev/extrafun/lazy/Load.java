package dev.extrafun.lazy;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One attempt to load a value, and the place where other callers wait for it. */
final class Load<T extends @Nullable Object> {

    private static final ThreadLocal<Load<?>> CURRENT = new ThreadLocal<>();

    /** Guards the edges between all loads, so that of two threads that close a cycle, exactly one sees it. */
    private static final Object GRAPH = new Object();

    /** How the attempt ended for its waiters; with neither value nor failure, one of them should take over. */
    record Ending<T extends @Nullable Object>(@Nullable Supplier<T> result) {}

    private final String id;
    private final Object identity;
    private final @Nullable Load<?> enclosing = CURRENT.get();
    private final AtomicReference<@Nullable Ending<T>> ending = new AtomicReference<>();

    /** Not a {@code CompletableFuture}, whose waiters on the common pool run other work inside their own limits. */
    private final CountDownLatch ended = new CountDownLatch(1);

    private @Nullable Load<?> running;
    private @Nullable Load<?> awaiting;

    /** Loads with equal {@code identity} produce the same value, even for different {@link LazyOptional}s. */
    Load(String id, Object identity) {
        this.id = id;
        this.identity = identity;
    }

    boolean hasEnded() {
        return ending.get() != null;
    }

    void succeed(T value) {
        end(new Ending<>(() -> value));
    }

    void fail(Throwable failure) {
        end(new Ending<>(() -> {
            throw unchecked(failure);
        }));
    }

    void abandon() {
        end(new Ending<>(null));
    }

    private void end(Ending<T> how) {
        ending.compareAndSet(null, how);
        ended.countDown();
    }

    /** What ended this load, if anything has and it was not abandoned. */
    @Nullable
    Supplier<T> result() {
        Ending<T> how = ending.get();
        return how == null ? null : how.result();
    }

    RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException runtime ? runtime : new LoadFailedException(id, failure);
    }

    /** Runs the loader as part of whichever load started this one, on the thread that {@code policy} picks. */
    T run(LoadPolicy policy, Callable<? extends T> loader) throws Exception {
        refuseRecursion();
        setRunning(enclosing, this);
        try {
            return policy.run(() -> {
                Load<?> previous = CURRENT.get();
                CURRENT.set(this);
                try {
                    return loader.call();
                } finally {
                    CURRENT.set(previous);
                }
            });
        } finally {
            setRunning(enclosing, null);
        }
    }

    private static void setRunning(@Nullable Load<?> outer, @Nullable Load<?> inner) {
        if (outer != null) {
            synchronized (GRAPH) {
                outer.running = inner;
            }
        }
    }

    private void refuseRecursion() {
        for (Load<?> first = enclosing; first != null; first = first.enclosing) {
            if (first.identity.equals(identity)) {
                Deque<String> ids = new ArrayDeque<>();
                for (Load<?> load = this; load != null && load != first.enclosing; load = load.enclosing) {
                    ids.addFirst(load.id);
                }
                throw cycle(ids);
            }
        }
    }

    /** Waits for the result; null if the load was abandoned. */
    @Nullable
    Supplier<T> await() {
        Load<?> waiter = CURRENT.get();
        if (waiter != null) {
            waiter.startAwaiting(this);
        }
        try {
            ended.await();
            return result();
        } catch (InterruptedException e) {
            throw interrupted(e);
        } finally {
            if (waiter != null) {
                synchronized (GRAPH) {
                    waiter.awaiting = null;
                }
            }
        }
    }

    CancellationException interrupted(InterruptedException cause) {
        Thread.currentThread().interrupt();
        var exception = new CancellationException("Interrupted while loading '" + id + "'");
        exception.initCause(cause);
        return exception;
    }

    private void startAwaiting(Load<?> target) {
        synchronized (GRAPH) {
            List<String> ids = new ArrayList<>();
            for (Load<?> load = target.hasEnded() ? null : target; load != null; load = load.blockedBy()) {
                ids.add(load.id);
                if (load == this) {
                    ids.add(target.id);
                    throw cycle(ids);
                }
            }
            awaiting = target;
        }
    }

    private @Nullable Load<?> blockedBy() {
        return awaiting != null && !awaiting.hasEnded() ? awaiting : running;
    }

    private static IllegalStateException cycle(Collection<String> ids) {
        return new IllegalStateException("These loaders need each other in a cycle: " + String.join(" -> ", ids)
                + ". Let one of them do without the next, or use peek() there.");
    }
}
