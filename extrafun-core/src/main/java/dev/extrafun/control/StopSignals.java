package dev.extrafun.control;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskFailedException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileLockInterruptionException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Tells a request to stop from an ordinary failure, by the rules in {@link Attempts}. */
final class StopSignals {

    /** An exception within a failure, and whether it arose on this thread. */
    private record Link(Throwable thrown, boolean local) {}

    private StopSignals() {}

    static void throwIfAny(Exception failure) {
        Throwable signal = findAndRestoreInterrupt(failure);
        if (signal == null) {
            checkpoint(failure);
            if (!Thread.currentThread().isInterrupted()) {
                return;
            }
        }
        if (failure instanceof RuntimeException unchecked) {
            throw unchecked;
        }
        if (signal instanceof RuntimeException unchecked) {
            throw unchecked;
        }
        if (signal instanceof Error error) {
            throw error;
        }
        checkpoint(failure);
        CancellationException interrupted = new CancellationException("The attempt was interrupted");
        interrupted.initCause(failure);
        throw interrupted;
    }

    /** The outermost signal. Its own causes are history: an expiry's interrupt, for one, is over. */
    private static @Nullable Throwable findAndRestoreInterrupt(Exception failure) {
        Throwable outermost = null;
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Queue<Link> links = new ArrayDeque<>();
        for (Link link = new Link(failure, true); link != null; link = links.poll()) {
            Throwable thrown = link.thrown;
            if (isSignal(thrown)) {
                outermost = outermost == null ? thrown : outermost;
                if (link.local && isInterrupt(thrown)) {
                    Thread.currentThread().interrupt();
                }
            } else if (seen.add(thrown)) {
                Throwable cause = thrown.getCause();
                if (cause != null) {
                    links.add(new Link(cause, link.local && !reportsAnotherThread(thrown)));
                }
                for (Throwable suppressed : thrown.getSuppressed()) {
                    links.add(new Link(suppressed, link.local));
                }
            }
        }
        return outermost;
    }

    private static boolean isSignal(Throwable thrown) {
        return thrown instanceof Error
                || thrown instanceof CancellationException
                || thrown instanceof DeadlineExceededException
                || isInterrupt(thrown);
    }

    private static boolean isInterrupt(Throwable thrown) {
        return thrown instanceof InterruptedException
                || thrown instanceof ClosedByInterruptException
                || thrown instanceof FileLockInterruptionException
                // Subclasses of InterruptedIOException report timeouts, as does OkHttp with the message "timeout".
                || (thrown.getClass() == InterruptedIOException.class && !"timeout".equals(thrown.getMessage()));
    }

    private static boolean reportsAnotherThread(Throwable thrown) {
        return thrown instanceof ExecutionException
                || thrown instanceof CompletionException
                || thrown instanceof TaskFailedException;
    }

    private static void checkpoint(Exception failure) {
        try {
            TaskContext.current().checkpoint();
        } catch (CancellationException | DeadlineExceededException stop) {
            stop.addSuppressed(failure);
            throw stop;
        }
    }
}
