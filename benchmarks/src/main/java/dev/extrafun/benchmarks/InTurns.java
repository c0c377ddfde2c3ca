package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.percentile;

import dev.extrafun.function.ThrowingRunnable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Runs the benchmarks that wait for another thread or process in turns, in one JVM. Their times drift by more than
 * they differ, and JMH gives each a minute of its own; here all meet the same drift.
 */
final class InTurns {

    private record Entrant(String name, ThrowingRunnable<Exception> call) {}

    private InTurns() {}

    public static void main(String[] args) throws Exception {
        OneAtATime tasks = new OneAtATime();
        try {
            // In short turns the scheduler has not settled on where the threads run, which flatters ours.
            compare(
                    "One task at a time",
                    30,
                    10_000,
                    new Entrant("floor", tasks::floor),
                    new Entrant("ours", tasks::ours),
                    new Entrant("orTimeout", tasks::orTimeout),
                    new Entrant("Resilience4j", tasks::resilience4j),
                    new Entrant("Guava", tasks::guava));
        } finally {
            tasks.close();
        }
        Durable once = new Durable();
        once.start();
        try {
            compare(
                    "Durable once",
                    300,
                    100,
                    new Entrant("floor", once::floor),
                    new Entrant("ours", once::ours),
                    new Entrant("ours with a ttl", once::oursWithTtl),
                    new Entrant("ShedLock", once::shedLock),
                    new Entrant("our repeat", once::oursRepeat),
                    new Entrant("ShedLock's refusal", once::shedLockRefusal));
        } finally {
            once.stop();
        }
    }

    /** Prints each entrant's time, and its ratio to the first's in the same round. */
    private static void compare(String title, int rounds, int callsInATurn, Entrant... entrants) throws Exception {
        double[][] micros = new double[entrants.length][rounds];
        double[][] parks = new double[entrants.length][rounds];
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, entrants.length).boxed().toList());
        Random random = new Random(1);
        // The first half warms up, and the second overwrites its times.
        for (int round = 0; round < 2 * rounds; round++) {
            Collections.shuffle(order, random);
            for (int entrant : order) {
                long parked = timesParked();
                micros[entrant][round % rounds] = microsPerCall(entrants[entrant], callsInATurn);
                parks[entrant][round % rounds] = (double) (timesParked() - parked) / callsInATurn;
            }
        }
        System.out.println("== " + title);
        for (int entrant = 0; entrant < entrants.length; entrant++) {
            double[] own = micros[entrant];
            double[] ratios = new double[rounds];
            Arrays.setAll(ratios, round -> own[round] / micros[0][round]);
            System.out.printf(
                    "%-20s median %6.1f us, %.2f of the floor (quartiles %.2f to %.2f); the caller parks in %.0f%% of calls%n",
                    entrants[entrant].name(),
                    percentile(own, 50),
                    percentile(ratios, 50),
                    percentile(ratios, 25),
                    percentile(ratios, 75),
                    100 * percentile(parks[entrant], 50));
        }
    }

    @SuppressWarnings("deprecation") // threadId needs Java 19
    private static long timesParked() {
        return ManagementFactory.getThreadMXBean()
                .getThreadInfo(Thread.currentThread().getId())
                .getWaitedCount();
    }

    private static double microsPerCall(Entrant entrant, int calls) throws Exception {
        long start = System.nanoTime();
        for (int call = 0; call < calls; call++) {
            entrant.call().run();
        }
        return (System.nanoTime() - start) / 1e3 / calls;
    }
}
