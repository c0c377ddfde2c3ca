package dev.extrafun.benchmarks;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs the JMH benchmarks, taking JMH's own arguments, and holds the results against the targets. */
final class Ratios {

    /** {@code ours} may take {@code atMost} times as long as the fastest of {@code others}. */
    private record Target(String benchmark, String ours, double atMost, List<String> others) {

        Target(String benchmark, String ours, double atMost, String... others) {
            this(benchmark, ours, atMost, List.of(others));
        }
    }

    private static final List<Target> TARGETS = List.of(
            new Target("Within", "ours", 2, "floor"),
            new Target("Within", "ours", 1 / 40.0, "failsafe"),
            new Target("Batch", "ours", 2, "floor"),
            new Target("Batch", "ours", 0.6, "orTimeout"),
            new Target("OnceRepeat", "ours", 1.5, "floor"),
            new Target("OnceRepeat", "oursKeyed", 0.25, "cacheableKeyed"),
            new Target("Durable", "ours", 1.3, "floor"),
            new Target("Durable", "oursWithTtl", 1.15, "floorWithExpiry"),
            new Target("Durable", "oursRepeat", 1, "shedLockRefusal"),
            new Target("LazyGet", "ours", 1.5, "guava"),
            new Target("Copy", "wither", 4, "floor"),
            new Target("Copy", "fromWith", 0.5, "beanUtils"),
            new Target("Decamelcase", "ours", 0.5, "guava"),
            new Target("NextDouble", "ours", 0.7, "commonsRng"),
            new Target("Arithmetic", "multiply", 0.7, "decimalMultiply"),
            new Target("Arithmetic", "divide", 0.7, "decimalDivide"));

    private Ratios() {}

    public static void main(String[] args) throws CommandLineOptionException, RunnerException {
        var options = new OptionsBuilder()
                .parent(new CommandLineOptions(args))
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true);
        Map<String, Double> times = new HashMap<>();
        Collection<RunResult> results = new Runner(options.build()).run();
        System.out.println("\n== Results");
        for (RunResult result : results) {
            String name = result.getParams()
                    .getBenchmark()
                    .substring(Ratios.class.getPackageName().length() + 1);
            var time = result.getPrimaryResult();
            var allocated = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"));
            times.put(name, time.getScore());
            System.out.printf(
                    "%-30s %11.2f +- %9.2f ns %7.0f bytes%n",
                    name, time.getScore(), time.getScoreError(), allocated.getScore());
        }
        System.out.println();
        TARGETS.forEach(target -> judge(target, times));
    }

    private static void judge(Target target, Map<String, Double> times) {
        String prefix = target.benchmark() + ".";
        double fastest = target.others().stream()
                .mapToDouble(other -> times.getOrDefault(prefix + other, Double.NaN))
                .min()
                .orElseThrow();
        double ratio = times.getOrDefault(prefix + target.ours(), Double.NaN) / fastest;
        if (!Double.isNaN(ratio)) {
            System.out.printf(
                    "%-22s %6.3f of %s, at most %.3f: %s%n",
                    prefix + target.ours(),
                    ratio,
                    target.others(),
                    target.atMost(),
                    ratio <= target.atMost() ? "met" : "MISSED");
        }
    }
}
