package dev.extrafun.store.file;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.extrafun.store.ClaimStoreContract;
import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/**
 * The contracts on Jimfs's imitations of Windows and macOS. Jimfs has their names, cases and attributes, but not the
 * sharing rules of Windows, so those are added here.
 */
class OtherFileSystemsTest {

    private final ThreadLocal<Set<String>> refusedOnce = ThreadLocal.withInitial(HashSet::new);
    private volatile boolean neverLetsGo;

    private final FileSystem macOs = Jimfs.newFileSystem(Configuration.osX());
    private final FileSystem windows =
            new WatchedFileSystem(Jimfs.newFileSystem(Configuration.windows()), this::refuseAsIfInUse);

    @AfterEach
    void closeFileSystems() throws IOException {
        macOs.close();
        windows.close();
    }

    /** Every operation fails at its first attempt, as if a reader or a virus scanner had the file open. */
    private void refuseAsIfInUse(String operation, Path file) throws IOException {
        String attempt = operation + " " + file;
        if (refusedOnce.get().remove(attempt) && !(neverLetsGo && operation.equals("move"))) {
            return;
        }
        refusedOnce.get().add(attempt);
        throw operation.equals("move")
                ? new AccessDeniedException(file.toString())
                : new FileSystemException(file.toString(), null, "The file is being used by another process");
    }

    abstract static class Claims extends ClaimStoreContract {

        abstract Path directory();

        @Override
        protected Store open(StoreSettings settings) {
            return new FileStore(directory(), settings);
        }

        @Override
        protected void loadFrozenRecords() throws IOException {
            FileClaimsTest.loadFrozenRecordsInto(
                    WatchedFileSystem.unwatched(directory()).resolve(namespace).resolve("once"));
        }
    }

    @Nested
    class ClaimsOnWindows extends Claims {
        @Override
        Path directory() {
            return windows.getPath("C:\\Program Data\\.extrafun");
        }
    }

    @Nested
    class ClaimsOnMacOs extends Claims {
        @Override
        Path directory() {
            return macOs.getPath("/Users/zoë/.extrafun");
        }
    }

    @Nested
    class SnapshotsOnWindows extends SnapshotStoreContract {
        @Override
        protected Store open(StoreSettings settings) {
            return new FileStore(windows.getPath(".extrafun"), settings);
        }

        @Test
        void aFileThatStaysInUseFailsTheWriteAndLosesNothing() {
            write("1", "2");
            neverLetsGo = true;

            assertThatThrownBy(() -> snapshots.replace(ID, tag("2"), snapshot("3")))
                    .isInstanceOf(StoreException.class)
                    .hasRootCauseInstanceOf(AccessDeniedException.class);
            assertHolds("2", "1");
        }
    }

    @Nested
    class SnapshotsOnMacOs extends SnapshotStoreContract {
        @Override
        protected Store open(StoreSettings settings) {
            return new FileStore(macOs.getPath(".extrafun"), settings);
        }
    }
}
