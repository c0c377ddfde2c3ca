package dev.extrafun.store.file;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.store.StoreException;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Mutual exclusion on a directory, among the threads and processes of a host. A process that dies gives it up. */
final class DirectoryLock {

    private static final Duration MAX_WAIT = Duration.ofSeconds(30);
    private static final long FIRST_PAUSE_NANOS = 50_000;
    private static final long LONGEST_PAUSE_NANOS = 2_000_000;

    private DirectoryLock() {}

    /** Creates the directory if need be, and runs the work under its lock. Not re-entrant. */
    static <T extends @Nullable Object> T holding(Path directory, ThrowingSupplier<T, IOException> work)
            throws IOException {
        long start = System.nanoTime();
        DurableFiles.createDirectories(directory);
        Path file = directory.toRealPath().resolve(".lock");
        // Closing any descriptor of a file drops the whole process's lock on it, so only one thread may have it open.
        // An interned string is a monitor that copies of this class in other class loaders share.
        synchronized (("extrafun lock " + file).intern()) {
            try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(
                    file, Set.of(CREATE, WRITE), null, DurableFiles.ownerOnly(file, "rw-------"))) {
                acquire(channel, file, start);
                return work.get();
            }
        }
    }

    // Polls, because a blocking lock has no time limit and its holder may be a suspended process.
    private static void acquire(AsynchronousFileChannel channel, Path file, long start) throws IOException {
        boolean interrupted = false;
        try {
            long pause = FIRST_PAUSE_NANOS;
            while (channel.tryLock() == null) {
                if (System.nanoTime() - start > MAX_WAIT.toNanos()) {
                    throw new StoreException(
                            "Another process has held " + file + " for " + MAX_WAIT.toSeconds() + " seconds.",
                            "Resume or end that process.",
                            null);
                }
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(pause);
                pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
