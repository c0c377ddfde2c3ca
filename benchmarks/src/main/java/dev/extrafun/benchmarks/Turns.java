package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.percentile;

import dev.extrafun.function.ThrowingRunnable;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Compares work that waits for another thread or process. Its times drift by more than they differ, and JMH gives each
 * entrant a minute of its own; in shuffled turns all meet the same drift.
 */
final class Turns {

    private static final CompilationMXBean COMPILER = ManagementFactory.getCompilationMXBean();

    /** The share of a pass's time. */
    private static final double QUIET_COMPILER = 0.05;

    private static final int MOST_PASSES = 10;

    /** The preparation runs before each turn, and is not timed. */
    record Entrant(String name, ThrowingRunnable<Exception> preparation, ThrowingRunnable<Exception> call) {

        Entrant(String name, ThrowingRunnable<Exception> call) {
            this(name, () -> {}, call);
        }

        Entrant after(ThrowingRunnable<Exception> preparation) {
            return new Entrant(name, preparation, call);
        }
    }

    private Turns() {}

    /** Prints each entrant's time, and its ratio to the first's in the same round. */
    static void compare(String title, int rounds, int callsInATurn, Entrant... entrants) throws Exception {
        double[][] micros = new double[entrants.length][rounds];
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, entrants.length).boxed().toList());
        Random random = new Random(1);
        // Each pass overwrites the times of the one before. On busy cores, compiling can go on for minutes.
        double compiling = 1;
        for (int pass = 0; pass < 2 || (compiling > QUIET_COMPILER && pass < MOST_PASSES); pass++) {
            long start = System.nanoTime();
            long compiledMillis = COMPILER.getTotalCompilationTime();
            for (int round = 0; round < rounds; round++) {
                Collections.shuffle(order, random);
                for (int entrant : order) {
                    micros[entrant][round] = microsPerCall(entrants[entrant], callsInATurn);
                }
            }
            compiling = (COMPILER.getTotalCompilationTime() - compiledMillis) * 1e6 / (System.nanoTime() - start);
        }
        System.out.printf("== %s (the JIT compiler ran for %.0f%% of the time)%n", title, 100 * compiling);
        for (int entrant = 0; entrant < entrants.length; entrant++) {
            double[] own = micros[entrant];
            double[] ratios = new double[rounds];
            Arrays.setAll(ratios, round -> own[round] / micros[0][round]);
            System.out.printf(
                    "%-32s median %8.1f us, %.3f of the first (quartiles %.3f to %.3f)%n",
                    entrants[entrant].name(),
                    percentile(own, 50),
                    percentile(ratios, 50),
                    percentile(ratios, 25),
                    percentile(ratios, 75));
        }
    }

    private static double microsPerCall(Entrant entrant, int calls) throws Exception {
        entrant.preparation().run();
        long start = System.nanoTime();
        for (int call = 0; call < calls; call++) {
            entrant.call().run();
        }
        return (System.nanoTime() - start) / 1e3 / calls;
    }
}
