package dev.extrafun.spring.http;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.Limit;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP call inside a limit, from its request to the end of its response.
 *
 * <p>A stop first aborts the call in its client's own way, and then interrupts the thread. The other order would lose
 * Apache's pooled connections, and without the interrupt a client that sleeps before a retry would sleep on.
 */
final class StoppableCall {

    private final TaskContext origin;
    private final Limit limit;
    private final List<Runnable> aborts = new ArrayList<>(2);
    private final Limit.Handle registration;

    private volatile boolean aborted;
    private volatile boolean ended;
    private volatile @Nullable Thread busyThread;

    private StoppableCall(TaskContext origin, Limit limit) {
        this.origin = origin;
        this.limit = limit;
        this.registration = limit.beforeInterrupt(this::abort);
    }

    /**
     * Returns null if nothing can stop a call that begins now. That includes clean-up: work that has been stopped and has
     * taken its interrupt.
     *
     * @throws InterruptedIOException if the work has been stopped and its interrupt is still pending
     */
    static @Nullable StoppableCall begin() throws InterruptedIOException {
        TaskContext context = TaskContext.current();
        if (!(context instanceof Limit innermost)) {
            return null;
        }
        Limit next = innermost.nextToInterrupt();
        if (innermost.hasInterrupted() && Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("The HTTP request was not sent, because the work was cancelled or has"
                    + " expired. To make a call during clean-up, wrap it in Tasks.shielded.");
        }
        return next == null ? null : new StoppableCall(context, next);
    }

    /**
     * Adds a way to abort the call, and runs it now if the stop has come. It must not block, and must be harmless when it
     * runs twice or after the response has ended.
     */
    void onAbort(Runnable abort) {
        synchronized (aborts) {
            aborts.add(abort);
        }
        if (aborted) {
            abort.run();
        }
    }

    /** Sends the request, and ends the call if that fails. */
    <T> T send(ThrowingSupplier<T, IOException> exchange) throws IOException {
        try {
            return run(exchange);
        } catch (IOException | RuntimeException | Error e) {
            end();
            throw e;
        }
    }

    /** Runs a step that may block. Each client fails in its own way after an abort, so that is made one exception. */
    <T> T run(ThrowingSupplier<T, IOException> step) throws IOException {
        try (Limit.Handle watch = watchThisThread()) {
            // Set before the check, so that an abort either finds the step or prevents it.
            busyThread = Thread.currentThread();
            throwIfAborted();
            try {
                return step.get();
            } catch (IOException | RuntimeException e) {
                if (TaskContext.current() instanceof Limit current && current.hasInterrupted() && aborted) {
                    // Some clients swallow the interrupt, and a retry would then pass for clean-up.
                    Thread.currentThread().interrupt();
                }
                if (aborted) {
                    throw stopped(e);
                }
                throw e;
            }
        } finally {
            busyThread = null;
        }
    }

    /** Closes the response and ends the call. Most clients first read what is left, so this too may block. */
    void close(ThrowingRunnable<IOException> closing) throws IOException {
        try (Limit.Handle watch = watchThisThread()) {
            busyThread = Thread.currentThread();
            if (aborted) {
                abort();
            }
            closing.run();
        } catch (IOException | RuntimeException e) {
            if (!aborted) {
                throw e;
            }
        } finally {
            busyThread = null;
            end();
        }
    }

    /** Lets the limit forget this call, since one task may make millions. */
    void end() {
        if (!ended) {
            ended = true;
            registration.close();
        }
    }

    boolean isAborted() {
        return aborted;
    }

    void throwIfAborted() throws InterruptedIOException {
        if (aborted) {
            throw stopped(null);
        }
    }

    /** The thread that is sending, reading or closing right now. */
    @Nullable
    Thread busyThread() {
        return busyThread;
    }

    Optional<Duration> timeLeft() {
        return ((TaskContext) limit).remaining();
    }

    boolean canBeCancelled() {
        return limit.canBeCancelled();
    }

    /** A response may be read under another limit than the one in which it was asked for. */
    private Limit.@Nullable Handle watchThisThread() {
        TaskContext context = TaskContext.current();
        if ((context.equals(origin) && !ended) || !(context instanceof Limit innermost)) {
            return null;
        }
        Limit next = innermost.nextToInterrupt();
        if (!ended && innermost.hasInterrupted()) {
            abort();
            return null;
        }
        return next == null ? null : next.beforeInterrupt(this::abort);
    }

    private void abort() {
        aborted = true;
        List<Runnable> known;
        synchronized (aborts) {
            known = List.copyOf(aborts);
        }
        known.forEach(Runnable::run);
    }

    private static InterruptedIOException stopped(@Nullable Exception cause) {
        InterruptedIOException stopped =
                new InterruptedIOException("The HTTP call was aborted, because the work was cancelled or has expired");
        stopped.initCause(cause);
        return stopped;
    }
}
