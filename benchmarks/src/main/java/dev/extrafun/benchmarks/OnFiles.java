package dev.extrafun.benchmarks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.extrafun.benchmarks.Turns.Entrant;
import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.springframework.util.FileSystemUtils;

/** First calls on the file store from one thread and from sixteen, beside what the disk allows for bare synced writes. */
final class OnFiles {

    private static final int THREADS = 16;
    private static final int CALLS_EACH = 10;

    private OnFiles() {}

    public static void main(String[] args) throws Exception {
        // Not under /tmp, which is often in memory.
        Path directory = Files.createTempDirectory(Path.of("."), "on-files");
        FileStore store = new FileStore(directory.resolve("store"), StoreSettings.of("benchmark"));
        try (OnceRunner runner = OnceRunner.builder().store(() -> store).build();
                Crowd crowd = new Crowd(THREADS)) {
            OnceOperation<String> charge = runner.operation("charge").durable(String.class);
            compare("First calls", crowd, () -> charge.call(Samples.newKey(), () -> "done"));
            compare("Their writes alone", crowd, () -> writeAsAFirstCall(directory));
        } finally {
            FileSystemUtils.deleteRecursively(directory);
        }
    }

    private static void compare(String title, Crowd crowd, ThrowingRunnable<Exception> call) throws Exception {
        Crowd.Work share = member -> {
            for (int done = 0; done < CALLS_EACH; done++) {
                call.run();
            }
        };
        Turns.compare(
                title + ", " + THREADS * CALLS_EACH + " at a time",
                15,
                1,
                new Entrant(THREADS + " threads", () -> crowd.runEach(share)),
                new Entrant("one thread", () -> {
                    for (int member = 0; member < THREADS; member++) {
                        share.run(member);
                    }
                }));
    }

    /** Like the store, this spreads its files over 256 directories and writes each twice, for the claim and the result. */
    private static void writeAsAFirstCall(Path root) throws IOException {
        String name = Samples.newKey();
        Path directory = root.resolve(Integer.toString(Math.floorMod(name.hashCode(), 256)));
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory);
        }
        write(directory, name);
        write(directory, name);
    }

    private static void write(Path directory, String name) throws IOException {
        Path temporary = directory.resolve(name + ".tmp");
        try (FileChannel file = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
            file.write(ByteBuffer.allocate(200));
            file.force(true);
        }
        Files.move(temporary, directory.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel entries = FileChannel.open(directory)) {
            entries.force(true);
        }
    }
}
