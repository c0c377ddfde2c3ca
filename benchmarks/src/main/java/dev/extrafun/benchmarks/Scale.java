package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.liveBytes;
import static dev.extrafun.benchmarks.Samples.millisSince;
import static dev.extrafun.benchmarks.Samples.percentile;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.state.OnConflict;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.task.TaskRunner;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/** Time and retained memory for each item, at a usual size and at ten times that. */
final class Scale {

    private static final int RUNS = 5;

    private record Cost(double millis, long bytes) {}

    private record Line(long id, String item, int quantity) {}

    private interface Work {
        Cost at(int size) throws Exception;
    }

    private Scale() {}

    public static void main(String[] args) throws Exception {
        report("queued task", 100_000, Scale::tasks);
        report("key", 100_000, size -> keys(size, null));
        report("key with a ttl", 100_000, size -> keys(size, Duration.ofHours(1)));
        report("line stored", 25_000, size -> snapshot(size, false));
        report("line restored", 25_000, size -> snapshot(size, true));
    }

    private static void report(String item, int usualSize, Work work) throws Exception {
        work.at(10 * usualSize);
        for (int size : new int[] {usualSize, 10 * usualSize}) {
            double[] millis = new double[RUNS];
            double[] bytes = new double[RUNS];
            for (int run = 0; run < RUNS; run++) {
                Cost cost = work.at(size);
                millis[run] = cost.millis();
                bytes[run] = (double) cost.bytes();
            }
            System.out.printf(
                    "%-15s x %,9d: %6.0f ns and %4.0f bytes each%n",
                    item, size, percentile(millis, 50) * 1e6 / size, percentile(bytes, 50) / size);
        }
    }

    /** Submits behind a blocked worker, and then cancels. */
    private static Cost tasks(int size) throws InterruptedException {
        Future<?>[] tasks = new Future<?>[size];
        try (TaskRunner runner = TaskRunner.builder()
                .maxConcurrency(1)
                .queueCapacity(size)
                .shutdownGrace(Duration.ZERO)
                .build()) {
            var blocker = runner.runWithCancel(new CountDownLatch(1)::await);
            long before = liveBytes();
            long start = System.nanoTime();
            Arrays.setAll(tasks, i -> runner.withTimeout(Duration.ofHours(1), () -> "done"));
            double submitting = millisSince(start);
            // Lets the keeper move them from its inbox to its heap.
            Thread.sleep(200);
            long bytes = liveBytes() - before;
            start = System.nanoTime();
            Arrays.stream(tasks).forEach(task -> task.cancel(true));
            double cancelling = millisSince(start);
            blocker.cancel();
            return new Cost(submitting + cancelling, bytes);
        }
    }

    /** The keys themselves, and the one result, are not counted. */
    private static Cost keys(int size, @Nullable Duration ttl) {
        List<String> keys = IntStream.range(0, size).mapToObj(i -> "order-" + i).toList();
        try (OnceRunner runner = OnceRunner.builder().build()) {
            var settings = runner.operation("work");
            OnceOperation<String> work = (ttl == null ? settings : settings.ttl(ttl)).inMemory();
            long before = liveBytes();
            long start = System.nanoTime();
            keys.forEach(key -> work.call(key, () -> "done"));
            return new Cost(millisSince(start), liveBytes() - before);
        } finally {
            Reference.reachabilityFence(keys);
        }
    }

    /** On files. Here the bytes are all that the step allocates, since it retains next to none. */
    private static Cost snapshot(int size, boolean restoring) throws IOException {
        Path directory = Files.createTempDirectory("extrafun-scale");
        try {
            var store = new FileStore(directory, StoreSettings.of("scale"));
            var codec = JsonCodec.create(StoreSettings.DEFAULT_MAX_VALUE_SIZE);
            var registry = new StateRegistry(store::snapshots, codec, "default", OnConflict.FAIL);
            registry.register(
                    "lines",
                    1,
                    new Lines(IntStream.range(0, size)
                            .mapToObj(i -> new Line(i, "bolts", 7))
                            .toList()));
            registry.store("lines");
            var thread = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            long before = thread.getCurrentThreadAllocatedBytes();
            long start = System.nanoTime();
            if (restoring) {
                registry.restore("lines");
            } else {
                registry.store("lines");
            }
            return new Cost(millisSince(start), thread.getCurrentThreadAllocatedBytes() - before);
        } finally {
            FileSystemUtils.deleteRecursively(directory);
        }
    }

    private static final class Lines implements Storable<List<Line>>, Restorable<List<Line>> {

        private List<Line> lines;

        Lines(List<Line> lines) {
            this.lines = lines;
        }

        @Override
        public List<Line> store() {
            return lines;
        }

        @Override
        public void restore(List<Line> state) {
            lines = state;
        }
    }
}
