package dev.extrafun.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.redis.RedisStore;
import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dextrafun.test.kills=100} makes a long run. */
@Tag("slow")
class StateCrashTest {

    @TempDir
    Path directory;

    @Test
    void killedWhileStoringOnFiles() {
        killRepeatedly(directory.toString(), 12);

        assertThat(directory.resolve("crash/state/default/tally").toFile().list())
                .isSubsetOf(".lock", "current.json", "previous.json", "current.json.tmp", "previous.json.tmp");
    }

    @Test
    void killedWhileStoringOnH2() {
        killRepeatedly("jdbc:h2:" + directory.resolve("h2"), 2);
    }

    @Test
    @Tag("server")
    void killedWhileStoringOnPostgres() {
        killRepeatedly(TestServers.postgres().newDatabase().url(), 2);
    }

    @Test
    @Tag("server")
    void killedWhileStoringOnMariadb() {
        killRepeatedly(TestServers.mariadb().newDatabase().url(), 2);
    }

    @Test
    @Tag("server")
    void killedWhileStoringOnMysql() {
        killRepeatedly(TestServers.mysql().newDatabase().url(), 2);
    }

    @Test
    @Tag("server")
    void killedWhileStoringOnRedis() {
        InetSocketAddress redis = TestServers.redis();
        killRepeatedly("redis://" + redis.getHostString() + ":" + redis.getPort() + "/" + UUID.randomUUID(), 2);
    }

    /** Fills a small file system in a private mount namespace if that is allowed, and otherwise hits a file size limit. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFullDiskLeavesTheLastSnapshots() {
        String mount = "mount -t tmpfs -o size=256k tmpfs \"$0\"";
        boolean mayMount =
                ChildProcess.start(List.of("sh", "-c", "unshare -rm sh -c '" + mount + "' \"$0\"", "" + directory))
                                .awaitExit()
                        == 0;
        List<String> command = new ArrayList<>(mayMount ? List.of("unshare", "-rm") : List.of());
        command.addAll(List.of("sh", "-c", (mayMount ? mount : "ulimit -f 256") + " && exec \"$@\"", "" + directory));
        command.addAll(ChildProcess.javaCommand(List.of(), DiskFiller.class, directory.toString()));

        try (ChildProcess child = ChildProcess.start(command)) {
            System.out.println(child.awaitLineContaining("refused: Cannot write a snapshot in " + directory));
            assertThat(child.awaitLineContaining("left")).endsWith("[.lock, current.json, previous.json]");
            assertThat(child.awaitLineContaining("restored")).isEqualTo("restored 2, predecessor 1");
            assertThat(child.awaitLineContaining("restored")).isEqualTo("restored 4, predecessor 2");
        }
    }

    /** A killed process leaves its writes in the page cache, so only the system calls show what survives a power cut. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aSnapshotIsSyncedBeforeItsRenameAndItsDirectoryAfterwards() throws IOException {
        assumeTrue(
                ChildProcess.start(List.of("sh", "-c", "strace -o /dev/null true"))
                                .awaitExit()
                        == 0,
                "strace is not installed, or may not trace");
        Path trace = directory.resolve("trace");
        List<String> command = new ArrayList<>(
                List.of("strace", "-fy", "-o", trace.toString(), "-e", "trace=/^(f(data)?sync|rename(at2?)?)$"));
        command.addAll(ChildProcess.javaCommand(List.of(), OneStore.class, directory.toString()));

        try (ChildProcess child = ChildProcess.start(command)) {
            assertThat(child.awaitExit()).as("%s", child.output()).isZero();
        }

        Pattern callAndLastFile = Pattern.compile("(sync|rename).*/([\\w.]+)[>\"]");
        assertThat(callAndLastFile.matcher(Files.readString(trace)).results())
                .map(call -> call.group(1) + " " + call.group(2))
                .endsWith(
                        "sync crash",
                        "sync state",
                        "sync default",
                        "sync current.json.tmp",
                        "rename current.json",
                        "sync tally");
    }

    private static void killRepeatedly(String store, int usualKills) {
        int kills = Integer.getInteger("extrafun.test.kills", usualKills);
        Random random = new Random(20261219);
        long acknowledged = 0;
        for (int round = 0; round <= kills; round++) {
            try (ChildProcess child = ChildProcess.java(Storer.class, store)) {
                long restored = numberIn(child.awaitLineContaining("restored whole"));
                assertThat(restored).isBetween(acknowledged, acknowledged + 1);
                child.awaitLineContaining("acknowledged");
                LockSupport.parkNanos(random.nextInt(100_000_000));
                child.kill();

                assertThat(child.output())
                        .noneMatch(line -> line.contains("predecessor") || line.contains("Exception"));
                acknowledged = child.output().stream()
                        .filter(line -> line.startsWith("acknowledged"))
                        .mapToLong(StateCrashTest::numberIn)
                        .max()
                        .orElseThrow();
            }
        }
    }

    private static long numberIn(String line) {
        return Long.parseLong(line.replaceAll("\\D", ""));
    }

    private static SnapshotStore open(String store) {
        StoreSettings settings = StoreSettings.of("crash");
        if (store.startsWith("jdbc:")) {
            return new JdbcStore(SqlServer.pool(store, 1), settings, SchemaInitialization.ALWAYS).snapshots();
        }
        if (store.startsWith("redis:")) {
            URI uri = URI.create(store);
            LettuceScripts scripts = new LettuceScripts(new InetSocketAddress(uri.getHost(), uri.getPort()));
            return new RedisStore(scripts, StoreSettings.of(uri.getPath())).snapshots();
        }
        return new FileStore(Path.of(store), settings).snapshots();
    }

    static final class Storer {
        public static void main(String[] args) {
            Tally tally = Tally.start(open(args[0]));
            System.out.println((tally.note.equals(noteFor(tally.count)) ? "restored whole " : "torn ") + tally.count);
            while (!System.out.checkError()) {
                tally.note = noteFor(tally.count + 1);
                tally.storeCounts(tally.count + 1);
                System.out.println("acknowledged " + tally.count);
            }
        }

        private static String noteFor(long count) {
            return count == 0 ? "" : (count + ";").repeat(10_000);
        }
    }

    static final class OneStore {
        public static void main(String[] args) {
            Tally.start(open(args[0])).storeCounts(1);
        }
    }

    static final class DiskFiller {
        public static void main(String[] args) throws Exception {
            SnapshotStore snapshots = open(args[0]);
            Tally tally = Tally.start(snapshots).storeCounts(1, 2);
            try {
                tally.note = "x".repeat(1 << 20);
                tally.storeCounts(3);
            } catch (StoreException e) {
                System.out.println("refused: " + e.getMessage());
            }
            System.out.println("left " + new TreeSet<>(List.of(new File(snapshots.locate(Tally.ID)).list())));
            report(snapshots);
            tally.note = "";
            tally.storeCounts(4);
            report(snapshots);
        }

        private static void report(SnapshotStore snapshots) throws Exception {
            Envelope previous = Envelope.parse(snapshots.previous(Tally.ID).orElseThrow());
            System.out.println("restored " + Tally.start(snapshots).count + ", predecessor " + previous.revision());
        }
    }
}
