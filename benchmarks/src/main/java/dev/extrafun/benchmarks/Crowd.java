package dev.extrafun.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** A fixed number of threads that do the same work at once. */
final class Crowd implements AutoCloseable {

    interface Work {
        void run(int member) throws Exception;
    }

    private final int size;
    private final ExecutorService threads;

    Crowd(int size) {
        this.size = size;
        this.threads = Executors.newFixedThreadPool(size);
    }

    void runEach(Work work) throws Exception {
        List<Future<?>> running = new ArrayList<>();
        for (int member = 0; member < size; member++) {
            int self = member;
            running.add(threads.submit(() -> {
                work.run(self);
                return self;
            }));
        }
        for (Future<?> member : running) {
            member.get(2, TimeUnit.MINUTES);
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
