package dev.extrafun.control;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The resources that one call of {@link Resources} has opened so far. */
final class OpenResources {

    private final Deque<AutoCloseable> stack = new ArrayDeque<>();

    private OpenResources() {}

    /** Runs {@code work}, then closes whatever it {@linkplain #add added}. */
    static <R extends @Nullable Object, E extends Exception> R closeAfter(Resources.Body<OpenResources, R, E> work)
            throws E {
        OpenResources open = new OpenResources();
        R result;
        try {
            result = work.apply(open);
        } catch (Throwable failure) {
            open.closeSuppressedBy(failure);
            throw failure;
        }
        open.close();
        return result;
    }

    <A extends AutoCloseable> A add(A resource) {
        stack.push(requireNonNull(resource, () -> "The opener of resource " + stack.size() + " returned null"));
        return resource;
    }

    private void close() {
        while (!stack.isEmpty()) {
            AutoCloseable resource = stack.pop();
            try {
                resource.close();
            } catch (RuntimeException | Error failure) {
                closeSuppressedBy(failure);
                throw failure;
            } catch (Throwable checked) {
                CloseFailedException failure = new CloseFailedException(resource, checked);
                closeSuppressedBy(failure);
                if (checked instanceof InterruptedException) {
                    Thread.currentThread().interrupt();
                }
                throw failure;
            }
        }
    }

    private void closeSuppressedBy(Throwable first) {
        boolean interrupted = false;
        while (!stack.isEmpty()) {
            try {
                stack.pop().close();
            } catch (Throwable further) {
                // A broken resource may throw its one failure again, which cannot suppress itself.
                if (further != first) {
                    first.addSuppressed(further);
                    interrupted |= further instanceof InterruptedException;
                }
            }
        }
        // The interrupt flag is set again only after all resources are closed, since it could make a close fail.
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
