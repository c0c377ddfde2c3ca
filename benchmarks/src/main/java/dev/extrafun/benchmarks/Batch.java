package dev.extrafun.benchmarks;

import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.infra.Blackhole;

/** Submits a thousand timed tasks and then waits for each. Times are per task. */
@OperationsPerInvocation(Batch.SIZE)
public class Batch extends OnWorkers {

    static final int SIZE = 1_000;

    @Benchmark
    public void ours(Blackhole results) throws Exception {
        run(() -> runner.withTimeout(LIMIT, BODY), results);
    }

    @Benchmark
    public void orTimeout(Blackhole results) throws Exception {
        run(this::submitWithOrTimeout, results);
    }

    @Benchmark
    public void floor(Blackhole results) throws Exception {
        run(() -> pool.submit(BODY), results);
    }

    private static void run(Supplier<Future<String>> submit, Blackhole results) throws Exception {
        Future<?>[] futures = new Future<?>[SIZE];
        for (int i = 0; i < SIZE; i++) {
            futures[i] = submit.get();
        }
        for (Future<?> future : futures) {
            results.consume(future.get());
        }
    }
}
