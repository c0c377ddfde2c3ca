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
import org.jspecify.annotations.Nullable;

/** Mutual exclusion on a directory, among the threads and processes of a host. A process that dies gives it up. */
final class DirectoryLock {

    /** How long another process is waited for, unless the work is of no use after a shorter time. */
    static final Duration MAX_WAIT = Duration.ofSeconds(30);

    private DirectoryLock() {}

    /** Creates the directory if need be, and runs the work under its lock. Not re-entrant. */
    static <T extends @Nullable Object> T holding(
            Path directory, Duration maxWait, ThrowingSupplier<T, IOException> work) throws IOException {
        // Polls, because a blocking lock has no time limit and its holder may be a suspended process.
        Retries retries = new Retries(maxWait);
        DurableFiles.createDirectories(directory);
        Path file = directory.toRealPath().resolve(".lock");
        // Closing any descriptor of a file drops the whole process's lock on it, so only one thread may have it open.
        // An interned string is a monitor that copies of this class in other class loaders share.
        Object monitor = ("extrafun lock " + file).intern();
        do {
            synchronized (monitor) {
                try (AsynchronousFileChannel channel = open(file)) {
                    if (channel.tryLock() != null) {
                        return work.get();
                    }
                }
            }
        } while (retries.awaitNext());
        throw new StoreException(
                "Another process has held " + file + " for " + maxWait.toMillis() + "ms.",
                "Resume or end that process.",
                null);
    }

    private static AsynchronousFileChannel open(Path file) throws IOException {
        return DurableFiles.despiteOtherUsers(
                file,
                () -> AsynchronousFileChannel.open(
                        file, Set.of(CREATE, WRITE), null, DurableFiles.ownerOnly(file, "rw-------")));
    }
}
