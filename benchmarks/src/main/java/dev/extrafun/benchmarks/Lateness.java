package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.millisSince;
import static dev.extrafun.benchmarks.Samples.percentile;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** How late a blocked body is woken, beside a thread that parks as long, while 100,000 other deadlines are pending. */
final class Lateness {

    private static final int PENDING = 100_000;
    private static final int WARM_UP = 200;
    private static final int PROBES = 2_000;

    private Lateness() {}

    public static void main(String[] args) throws InterruptedException {
        try (TaskRunner runner =
                TaskRunner.builder().shutdownGrace(Duration.ZERO).build()) {
            var pending = Stream.generate(() -> runner.withinStage(Duration.ofHours(1), CompletableFuture<String>::new))
                    .limit(PENDING)
                    .toList();
            Random random = new Random(1);
            double[] ours = new double[PROBES];
            double[] parked = new double[PROBES];
            for (int probe = -WARM_UP; probe < PROBES; probe++) {
                // On both sides of the keeper's tick.
                Duration limit = Duration.ofNanos(random.nextLong(1_000_000, 25_000_000));
                ours[Math.max(0, probe)] = expire(runner, limit) - limit.toNanos() / 1e6;
                parked[Math.max(0, probe)] = park(limit) - limit.toNanos() / 1e6;
            }
            System.out.printf(
                    "Lateness in ms, with %d pending%n",
                    pending.stream().filter(task -> !task.isDone()).count());
            print("within", ours);
            print("parked", parked);
        }
    }

    private static double expire(TaskRunner runner, Duration limit) throws InterruptedException {
        long start = System.nanoTime();
        try {
            runner.runWithin(limit, () -> Thread.sleep(60_000));
            throw new IllegalStateException("The deadline did not fire");
        } catch (DeadlineExceededException expected) {
            return millisSince(start);
        }
    }

    private static double park(Duration limit) {
        long start = System.nanoTime();
        for (long left = limit.toNanos(); left > 0; left = start + limit.toNanos() - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        return millisSince(start);
    }

    private static void print(String name, double[] millis) {
        System.out.printf(
                "%-7s p50 %.2f  p99 %.2f  max %.2f%n",
                name, percentile(millis, 50), percentile(millis, 99), percentile(millis, 100));
    }
}
