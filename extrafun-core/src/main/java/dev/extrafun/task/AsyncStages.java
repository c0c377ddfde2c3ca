package dev.extrafun.task;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Fails the future behind the {@code Runnable} that {@code supplyAsync} and its relatives give to an executor.
 *
 * <p>The JDK has no method for that, and closes the field to reflection. But the {@code Runnable} is serializable, and an
 * {@link ObjectOutputStream} shows a subclass each object that it meets. The future to complete is the first of its kind.
 */
final class AsyncStages {

    private AsyncStages() {}

    /** Returns false if {@code neverRun} is another kind of command, or if its future is out of reach. */
    static boolean fail(Runnable neverRun, Throwable failure) {
        if (!(neverRun instanceof CompletableFuture.AsynchronousCompletionTask)
                || neverRun.getClass().getEnclosingClass() != CompletableFuture.class) {
            return false;
        }
        try (FutureFinder finder = new FutureFinder(neverRun)) {
            finder.writeObject(neverRun);
            if (finder.found != null) {
                finder.found.completeExceptionally(failure);
            }
            return finder.found != null;
        } catch (IOException | UnsupportedOperationException outOfReach) {
            return false;
        }
    }

    /** Looks at the fields of one object, and writes nothing anywhere. */
    private static final class FutureFinder extends ObjectOutputStream {

        private final Object root;
        private @Nullable CompletableFuture<?> found;

        FutureFinder(Object root) throws IOException {
            super(OutputStream.nullOutputStream());
            this.root = root;
            enableReplaceObject(true);
        }

        @Override
        protected @Nullable Object replaceObject(Object met) {
            if (found == null && met instanceof CompletableFuture<?> future) {
                found = future;
            }
            return met == root ? root : null;
        }
    }
}
