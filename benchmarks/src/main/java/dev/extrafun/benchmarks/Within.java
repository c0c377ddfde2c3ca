package dev.extrafun.benchmarks;

import dev.extrafun.task.TaskRunner;
import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeExecutor;
import dev.failsafe.Timeout;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.Benchmark;

/** A limit around a trivial body on the calling thread. */
public class Within extends Micro {

    private static final ThreadLocal<AtomicLong> DEADLINE = ThreadLocal.withInitial(AtomicLong::new);

    private final TaskRunner runner = TaskRunner.builder().build();
    private final TaskRunner counting = TaskRunner.builder().recordStats().build();
    private final FailsafeExecutor<Object> failsafe =
            Failsafe.with(Timeout.builder(LIMIT).withInterrupt().build());

    @Benchmark
    public String ours() {
        return runner.within(LIMIT, () -> "done");
    }

    @Benchmark
    public String oursWithMetrics() {
        return counting.within(LIMIT, () -> "done");
    }

    @Benchmark
    public String failsafe() {
        return failsafe.get(() -> "done");
    }

    /** A thread-local, a clock read and two atomics. */
    @Benchmark
    public boolean floor() {
        AtomicLong slot = DEADLINE.get();
        long deadline = System.nanoTime() + 30_000_000_000L;
        slot.set(deadline);
        return slot.compareAndSet(deadline, 0);
    }
}
