package dev.extrafun.store.file;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.ValueTooLargeException;
import dev.extrafun.task.Tasks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * File operations that survive a crash and that no interrupt can break. That rules out {@code FileChannel}, but not the
 * streams of {@link Files}, which, unlike those of {@code java.io}, let Windows delete a file that they have open.
 */
final class DurableFiles {

    /** The JDK copies each write through a native buffer of its full length, which it keeps for the thread. */
    private static final int CHUNK = 64 << 10;

    /** How long Windows is given to let go of a file. */
    private static final Duration IN_USE_LIMIT = Duration.ofSeconds(2);

    private DurableFiles() {}

    /** Runs one operation of a store, shielded from interrupts. The action completes "Cannot ...". */
    static <T extends @Nullable Object> T operate(String action, Path place, ThrowingSupplier<T, IOException> work) {
        try {
            return Tasks.shielded(work);
        } catch (IOException e) {
            String problem = "Cannot " + action + " in " + place + ": " + e + ".";
            // EFBIG, which the JDK names only in its message. Unlike a full disk, it does not pass.
            if (String.valueOf(e.getMessage()).contains("File too large")) {
                throw new ValueTooLargeException(
                        problem, "Raise the limit on a file's size (ulimit -f), or store less.", e);
            }
            throw new StoreException(
                    problem,
                    "Check the free space and the permissions there, or change extrafun.store.file.directory.",
                    e);
        }
    }

    /**
     * Runs one step on a file. Windows refuses to replace a file that is being read, and to touch one that is being deleted
     * or scanned for viruses, so there the step is repeated for a short while.
     */
    static <T> T despiteOtherUsers(Path file, ThrowingSupplier<T, IOException> step) throws IOException {
        Retries retries = new Retries(IN_USE_LIMIT);
        while (true) {
            try {
                return step.get();
            } catch (FileSystemException e) {
                // A sharing violation has no class of its own.
                boolean mayBeInUse = e instanceof AccessDeniedException || e.getClass() == FileSystemException.class;
                if (!mayBeInUse || isPosix(file) || !retries.awaitNext()) {
                    throw e;
                }
            }
        }
    }

    /** Reads a whole file, or nothing if there is none. */
    static Optional<byte[]> read(Path file, long maxSize) throws IOException {
        try {
            return Optional.of(despiteOtherUsers(file, () -> readWhole(file, maxSize)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    private static byte[] readWhole(Path file, long maxSize) throws IOException {
        long size = Files.size(file);
        if (size > maxSize) {
            throw new StoreException(
                    file + " has " + size + " bytes, more than extrafun.store.max-value-size allows.",
                    "Raise the limit, or move the file away if it does not belong there.",
                    null);
        }
        try (InputStream in = Files.newInputStream(file)) {
            // In small pieces, unlike readAllBytes, which would leave a native buffer of the file's size with this
            // thread.
            ByteArrayOutputStream content = new ByteArrayOutputStream((int) size);
            in.transferTo(content);
            return content.toByteArray();
        }
    }

    /** Replaces a file atomically. The caller holds a lock that covers it. */
    static void write(Path file, byte[] content) throws IOException {
        commit(stage(file, content), file);
    }

    /**
     * Writes and syncs the next content of a file beside it. The name is fixed, so that crashes leave at most one such
     * file behind; hence the caller holds a lock that covers it.
     */
    static Path stage(Path file, byte[] content) throws IOException {
        Path staged = vacantSibling(file);
        createEmpty(staged);
        // The channel is opened before the writes, so that its sync reports their errors.
        try (AsynchronousFileChannel channel =
                        despiteOtherUsers(staged, () -> AsynchronousFileChannel.open(staged, WRITE));
                OutputStream out = despiteOtherUsers(staged, () -> Files.newOutputStream(staged, WRITE))) {
            for (int offset = 0; offset < content.length; offset += CHUNK) {
                out.write(content, offset, Math.min(CHUNK, content.length - offset));
            }
            channel.force(true);
        } catch (IOException e) {
            discard(staged, e);
            throw e;
        }
        return staged;
    }

    /** Returns the name under which the next content of a file is staged, with nothing there. */
    static Path vacantSibling(Path file) throws IOException {
        Path staged = file.resolveSibling(file.getFileName() + ".tmp");
        delete(staged);
        return staged;
    }

    static void commit(Path staged, Path file) throws IOException {
        rename(staged, file);
        syncParent(file);
    }

    /** Creates a file for the owner only, without a sync. */
    static void createEmpty(Path file) throws IOException {
        despiteOtherUsers(file, () -> Files.createFile(file, ownerOnly(file, "rw-------")));
    }

    /** Replaces {@code file} atomically, without a sync. */
    static void rename(Path staged, Path file) throws IOException {
        // Some file systems replace an existing file only when told to, although the move is atomic.
        despiteOtherUsers(file, () -> Files.move(staged, file, ATOMIC_MOVE, REPLACE_EXISTING));
    }

    /** Deletes a file or an empty directory if it exists, without a sync. */
    static void delete(Path file) throws IOException {
        despiteOtherUsers(file, () -> Files.deleteIfExists(file));
    }

    /** Gives back the space of a staged file after a failure. */
    static void discard(Path staged, IOException failure) {
        try {
            delete(staged);
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }

    /** Creates a directory and its missing parents, each for the owner only and with a synced entry. */
    static void createDirectories(Path directory) throws IOException {
        Path parent = directory.getParent();
        if (parent == null || Files.isDirectory(directory)) {
            return;
        }
        createDirectories(parent);
        try {
            Files.createDirectory(directory, ownerOnly(directory, "rwx------"));
        } catch (FileAlreadyExistsException e) {
            if (!Files.isDirectory(directory)) {
                throw e;
            }
        }
        syncParent(directory);
    }

    /** Makes the creation, renaming or deletion of a file durable. Windows has no way to sync a directory. */
    static void syncParent(Path file) throws IOException {
        Path parent = file.getParent();
        if (parent != null && isPosix(parent)) {
            try (AsynchronousFileChannel directory = AsynchronousFileChannel.open(parent, StandardOpenOption.READ)) {
                directory.force(true);
            }
        }
    }

    static FileAttribute<?>[] ownerOnly(Path path, String permissions) {
        return isPosix(path)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    private static boolean isPosix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}
