package dev.extrafun.store.file;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.ClaimStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileClaimsTest extends ClaimStoreContract {

    @TempDir
    Path parent;

    @Override
    protected Store open(StoreSettings settings) {
        return new FileStore(parent.resolve("store"), settings);
    }

    @Override
    protected void loadFrozenRecords() throws IOException {
        loadFrozenRecordsInto(once());
    }

    static void loadFrozenRecordsInto(Path once) throws IOException {
        List<String> names = List.of("done-1", "running-1", "unrecordable-1", "future");
        Path shard = Files.createDirectories(once.resolve("charge/00"));
        for (int i = 0; i < names.size(); i++) {
            Files.writeString(shard.resolve(key(i + 1).id()), fixture("file-" + names.get(i) + ".txt"));
        }
    }

    @Test
    void writesTheFirstFormat() throws IOException {
        finish(new Claim(KEY, "c".repeat(32), TEN, LONG, null), "{\"id\":\"r-1\",\"amount\":10}");

        assertThat(Files.readString(fileOf(1))).isEqualTo(fixture("file-done-1.txt"));
    }

    @Test
    void aFileThatAnEditorSavedAgainOpens() throws IOException {
        finish(bid(KEY), "1");
        Files.writeString(fileOf(1), "\ufeff" + Files.readString(fileOf(1)).replace("\n", "\r\n") + "\r\n");

        assertDone(ask(bid(KEY)), TEN, "1\r\n");
    }

    @Test
    void aDamagedFileIsAnErrorAndNeverAFreeKey() throws IOException {
        finish(bid(KEY, TEN, LONG, BRIEF), "1");
        finish(bid(key(2), TEN, LONG, BRIEF), "2");
        Files.writeString(fileOf(1), "");
        letBriefTimesPass();

        assertThat(claims.purge(10)).isEqualTo(1);
        assertThatThrownBy(() -> ask(bid(KEY)))
                .isInstanceOf(StoreException.class)
                .hasMessageContainingAll(fileOf(1).toString(), "damaged");
    }

    @Test
    void nothingAppearsBeforeTheFirstClaim() {
        claims.forget(KEY);
        claims.purge(10);

        assertThat(parent).isEmptyDirectory();
    }

    @Test
    void purgingLeavesOnlyLocks() throws IOException {
        Claim claim = acquire(bid(KEY, TEN, LONG, BRIEF));
        claims.renew(claim);
        claims.complete(claim, bytes("1"));
        claims.release(acquire(bid(key(2), TEN, LONG, LONG)));
        letBriefTimesPass();

        claims.purge(10);

        assertThat(everything()).filteredOn(Files::isRegularFile).allMatch(file -> file.endsWith(".lock"));
    }

    @Test
    void aCallAndAPurgeReadNoOtherKeysFile() throws IOException {
        finish(bid(KEY, TEN, LONG, BRIEF), "1");
        // Reading a directory as a record would fail the operation.
        for (int i = 100; i < 200; i++) {
            Files.createDirectory(fileOf(i));
        }
        letBriefTimesPass();

        finish(bid(key(2)), "2");

        assertDone(ask(bid(key(2))), TEN, "2");
        assertThat(claims.purge(10)).isEqualTo(1);
    }

    @Test
    void sixteenThreadsWriteAndSyncTheirKeysAtTheSameTime() throws Exception {
        Phaser allSyncing = new Phaser(16);
        FileSystem watched = new WatchedFileSystem(parent.getFileSystem(), (operation, file) -> {
            if (operation.equals("channel") && file.toString().endsWith(".tmp")) {
                int phase = allSyncing.arrive();
                Signal.spinUntil(() -> allSyncing.getPhase() != phase);
            }
        });
        ClaimStore store = new FileStore(watched.getPath(parent.toString()), StoreSettings.of(namespace)).claims();

        assertThat(race(
                        16,
                        i -> () -> store.claim(
                                bid(new ClaimStore.Key(
                                        "charge", "%02x".formatted(i).repeat(32))),
                                LONG)))
                .containsOnly(new ClaimStore.Acquired());
        assertThat(allSyncing.getPhase()).isEqualTo(1);
    }

    @Test
    @Tag("slow")
    void aRenewalGivesUpOnAPausedProcessEvenBehindAnotherWaiter() throws Exception {
        Claim held = acquire(bid(KEY, TEN, Duration.ofMillis(300), null));
        try (ChildProcess paused =
                ChildProcess.java(LockHolder.class, fileOf(1).getParent().toString())) {
            paused.awaitLineContaining("locked");
            Future<ClaimStore.Answer> neighbour = start(() -> ask(bid(key(2))));

            assertThatThrownBy(() -> claims.renew(held))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("for 100ms");

            paused.kill();
            assertThat(resultOf(neighbour)).isEqualTo(new ClaimStore.Acquired());
        }
    }

    static final class LockHolder {
        public static void main(String[] args) throws IOException {
            DirectoryLock.holding(Path.of(args[0]), DirectoryLock.MAX_WAIT, () -> {
                System.out.println("locked");
                return System.in.read();
            });
        }
    }

    @Test
    @Tag("slow")
    @DisabledOnOs(OS.WINDOWS)
    void aResultPastTheLimitOnAFilesSizeIsTooLarge() {
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 256 && LC_ALL=C exec \"$@\"", "sh"));
        command.addAll(ChildProcess.javaCommand(List.of(), LargeResult.class, parent.toString()));

        try (ChildProcess child = ChildProcess.start(command)) {
            assertThat(child.awaitLineContaining("Exception")).contains("ValueTooLargeException", "ulimit -f");
        }
    }

    static final class LargeResult {
        public static void main(String[] args) {
            ClaimStore store = new FileStore(Path.of(args[0]), StoreSettings.of("large")).claims();
            Claim claim = bid(KEY);
            store.claim(claim, LONG);
            store.complete(claim, new byte[1 << 20]);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void everythingIsInsideTheDirectoryAndForTheOwnerOnly() throws IOException {
        finish(bid(new ClaimStore.Key("../../../x", KEY.id()), TEN, LONG, LONG), "1");

        for (Path path : everything()) {
            assertThat(path.startsWith(once()) || once().startsWith(path))
                    .as("%s", path)
                    .isTrue();
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                    .endsWith("------");
        }
    }

    private List<Path> everything() throws IOException {
        try (Stream<Path> paths = Files.walk(parent)) {
            return paths.skip(1).toList();
        }
    }

    private Path once() {
        return parent.resolve("store").resolve(namespace).resolve("once");
    }

    private Path fileOf(int key) {
        return once().resolve("charge/00").resolve(key(key).id());
    }
}
