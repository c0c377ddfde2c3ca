package dev.extrafun.store.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.StoredSnapshot;
import dev.extrafun.testing.ChildProcess;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileSnapshotsTest extends SnapshotStoreContract {

    @TempDir
    Path parent;

    @Override
    protected Store open(StoreSettings settings) {
        return new FileStore(parent.resolve("store"), settings);
    }

    @Test
    void readingCreatesNothing() {
        snapshots.current(ID);
        snapshots.names("default");

        assertThat(parent).isEmptyDirectory();
    }

    @Test
    void theLayoutIsFrozen() throws IOException {
        write("1", "2");
        snapshots.keep(ID, "label", new byte[0]);

        Path state = parent.resolve("store/" + namespace + "/state/default/stats");
        assertThat(snapshots.locate(ID)).isEqualTo(state.toString());
        assertThat(everything())
                .filteredOn(Files::isRegularFile)
                .map(file -> state.relativize(file).toString())
                .containsExactlyInAnyOrder(".lock", "current.json", "previous.json", "kept-label.json");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void everythingStaysInTheDirectoryAndIsForTheOwnerOnly() throws IOException {
        write("1", "2");
        open(StoreSettings.of("..")).snapshots().keep(new SnapshotId("..", "../.."), "../../../x", new byte[0]);

        for (Path path : everything()) {
            assertThat(path).startsWith(parent.resolve("store"));
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .isEqualTo(Files.isDirectory(path) ? "rwx------" : "rw-------");
        }
    }

    @Test
    void aDirectoryThatCannotBeMadeIsNamedWithItsSetting() throws IOException {
        Files.writeString(parent.resolve("store"), "a file is in the way");

        assertThatThrownBy(() -> snapshots.replace(ID, null, snapshot("1")))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll(parent.toString(), "extrafun.store.file.directory");
    }

    @Test
    void aHugeFileIsRefusedUnread() throws IOException {
        write("1");
        try (RandomAccessFile file = new RandomAccessFile(snapshots.locate(ID) + "/current.json", "rw")) {
            file.setLength(3L << 30);
        }

        assertThatThrownBy(() -> snapshots.current(ID))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll("current.json", "max-value-size");
    }

    @Test
    void interruptsInMidOperationBreakNothing() throws Exception {
        FutureTask<Void> writes = new FutureTask<>(() -> increment(snapshots, 100), null);
        Thread writer = new Thread(writes);
        writer.start();
        while (!writes.isDone()) {
            writer.interrupt();
            LockSupport.parkNanos(20_000);
        }

        writes.get();
        assertHolds("100", "99");
    }

    @Test
    @Tag("slow")
    void processesAndTheirThreadsLoseNoUpdate() throws Exception {
        try (ChildProcess other = ChildProcess.java(Incrementer.class, parent + "/store", namespace)) {
            other.awaitLineContaining("ready");
            FutureTask<Void> neighbour = new FutureTask<>(() -> increment(snapshots, 150), null);
            new Thread(neighbour).start();
            increment(snapshots, 150);
            neighbour.get();
            assertThat(other.awaitExit()).isZero();
        }

        assertHolds("450", "449");
    }

    static final class Incrementer {
        public static void main(String[] args) {
            SnapshotStore snapshots = new FileStore(Path.of(args[0]), StoreSettings.of(args[1])).snapshots();
            increment(snapshots, 1);
            System.out.println("ready");
            increment(snapshots, 149);
        }
    }

    private static void increment(SnapshotStore snapshots, int times) {
        for (int done = 0; done < times; ) {
            StoredSnapshot seen = snapshots.current(ID).orElse(null);
            int count = seen == null ? 0 : Integer.parseInt(new String(seen.content(), StandardCharsets.UTF_8));
            if (snapshots.replace(ID, seen == null ? null : seen.tag(), snapshot(String.valueOf(count + 1)))) {
                done++;
            }
        }
    }

    private List<Path> everything() throws IOException {
        try (Stream<Path> paths = Files.walk(parent)) {
            return paths.skip(1).toList();
        }
    }
}
