package dev.extrafun.benchmarks;

import dev.extrafun.task.TaskRunner;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.TearDown;

/** Two workers each for ours and for the peers. */
public abstract class OnWorkers extends Micro {

    static final Callable<String> BODY = () -> "done";

    final TaskRunner runner = TaskRunner.builder().maxConcurrency(2).build();
    final ExecutorService pool = Executors.newFixedThreadPool(2);

    @TearDown
    public void close() {
        runner.close();
        pool.shutdownNow();
    }

    final CompletableFuture<String> submitWithOrTimeout() {
        return CompletableFuture.supplyAsync(() -> "done", pool).orTimeout(LIMIT.toSeconds(), TimeUnit.SECONDS);
    }
}
