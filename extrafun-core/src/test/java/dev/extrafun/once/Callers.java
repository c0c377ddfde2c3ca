package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;

/** Concurrent callers for tests, with every wait bounded. */
public final class Callers {

    public static final Duration PATIENCE = Duration.ofSeconds(60);

    private Callers() {}

    public static <T> Future<T> start(Callable<T> call) {
        FutureTask<T> task = new FutureTask<>(call);
        Thread thread = new Thread(task, "caller");
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    /** Starts {@code count} callers at the same moment, and returns their results. */
    public static <T> List<T> race(int count, IntFunction<Callable<T>> call) throws Exception {
        CyclicBarrier line = new CyclicBarrier(count);
        List<Future<T>> callers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Callable<T> mine = call.apply(i);
            callers.add(start(() -> {
                line.await(PATIENCE.toSeconds(), SECONDS);
                return mine.call();
            }));
        }
        List<T> results = new ArrayList<>();
        for (Future<T> caller : callers) {
            results.add(resultOf(caller));
        }
        return results;
    }

    /** The caller's result, or its own exception. */
    public static <T> T resultOf(Future<T> caller) throws Exception {
        try {
            return caller.get(PATIENCE.toSeconds(), SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }

    public static void pass(CountDownLatch latch) {
        try {
            assertThat(latch.await(PATIENCE.toSeconds(), SECONDS)).as("opened").isTrue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void until(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .until(condition);
    }

    /** Holds a body in mid-run until the test lets it go on. */
    public static final class Gate {

        private final CountDownLatch reached = new CountDownLatch(1);
        private final CountDownLatch open = new CountDownLatch(1);

        public <T> T holdThenReturn(T result) {
            reached.countDown();
            pass(open);
            return result;
        }

        public String holdThenThrow(RuntimeException failure) {
            throw holdThenReturn(failure);
        }

        /** Starts a caller and returns when it is held here. */
        public <T> Future<T> enter(Callable<T> call) {
            Future<T> caller = start(call);
            pass(reached);
            return caller;
        }

        public void open() {
            open.countDown();
        }
    }
}
