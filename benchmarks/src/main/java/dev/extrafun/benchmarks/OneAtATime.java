package dev.extrafun.benchmarks;

import com.google.common.util.concurrent.SimpleTimeLimiter;
import io.github.resilience4j.timelimiter.TimeLimiter;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;

/** Submits one timed task and waits for it. */
public class OneAtATime extends OnWorkers {

    private final TimeLimiter resilience4j = TimeLimiter.of(LIMIT);
    private final SimpleTimeLimiter guava = SimpleTimeLimiter.create(pool);

    @Benchmark
    public String ours() {
        return runner.withTimeout(LIMIT, BODY).fetch();
    }

    @Benchmark
    public String resilience4j() throws Exception {
        return resilience4j.executeFutureSupplier(() -> pool.submit(BODY));
    }

    @Benchmark
    public @Nullable String guava() throws Exception {
        return guava.callWithTimeout(BODY, LIMIT);
    }

    @Benchmark
    public String orTimeout() {
        return submitWithOrTimeout().join();
    }

    @Benchmark
    public String floor() throws Exception {
        return pool.submit(BODY).get();
    }
}
