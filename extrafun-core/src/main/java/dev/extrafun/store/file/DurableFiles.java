package dev.extrafun.store.file;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.Tasks;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** File operations that survive a crash and that no interrupt can break, which rules out {@code FileChannel}. */
final class DurableFiles {

    /** The JDK copies each read or write through a native buffer of its full length. */
    private static final int CHUNK = 1 << 20;

    private DurableFiles() {}

    /** Runs one operation of a store, shielded from interrupts. The action completes "Cannot ...". */
    static <T extends @Nullable Object> T operate(String action, Path place, ThrowingSupplier<T, IOException> work) {
        try {
            return Tasks.shielded(work);
        } catch (IOException e) {
            throw new StoreException(
                    "Cannot " + action + " in " + place + ": " + e + ".",
                    "Check the free space and the permissions there, or change extrafun.store.file.directory.",
                    e);
        }
    }

    /** Reads a whole file, or nothing if there is none. */
    static Optional<byte[]> read(Path file, long maxSize) throws IOException {
        try {
            long size = Files.size(file);
            if (size > maxSize) {
                throw new StoreException(
                        file + " has " + size + " bytes, more than extrafun.store.max-value-size allows.",
                        "Raise the limit, or move the file away if it does not belong there.",
                        null);
            }
            try (FileInputStream in = new FileInputStream(file.toFile())) {
                return Optional.of(in.readAllBytes());
            }
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (FileNotFoundException e) {
            // Also thrown for a file that may not be read, which must never pass for an absent one.
            if (Files.notExists(file)) {
                return Optional.empty();
            }
            throw e;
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
        Files.createFile(staged, ownerOnly(file, "rw-------"));
        try (FileOutputStream out = new FileOutputStream(staged.toFile())) {
            for (int offset = 0; offset < content.length; offset += CHUNK) {
                out.write(content, offset, Math.min(CHUNK, content.length - offset));
            }
            out.getFD().sync();
        } catch (IOException e) {
            discard(staged, e);
            throw e;
        }
        return staged;
    }

    /** Returns the name under which the next content of a file is staged, with nothing there. */
    static Path vacantSibling(Path file) throws IOException {
        Path staged = file.resolveSibling(file.getFileName() + ".tmp");
        Files.deleteIfExists(staged);
        return staged;
    }

    static void commit(Path staged, Path file) throws IOException {
        Files.move(staged, file, ATOMIC_MOVE);
        syncParent(file);
    }

    /** Gives back the space of a staged file after a failure. */
    static void discard(Path staged, IOException failure) {
        try {
            Files.deleteIfExists(staged);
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
