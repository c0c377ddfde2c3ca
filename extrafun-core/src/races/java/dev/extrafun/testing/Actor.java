package dev.extrafun.testing;

import dev.extrafun.function.ThrowingRunnable;
import java.util.concurrent.Callable;

/** One thread of a scenario. It is new in each schedule, so that no thread-local carries over. */
public final class Actor<T> {

    private final Thread thread;
    private T result;
    private Throwable failure;

    private Actor(Callable<T> part) {
        thread = new Thread(() -> {
            try {
                result = part.call();
            } catch (Exception | AssertionError e) {
                failure = e;
            }
        });
    }

    public static <T> Actor<T> call(Callable<T> part) {
        Actor<T> actor = new Actor<>(part);
        actor.thread.start();
        return actor;
    }

    public static Actor<Void> run(ThrowingRunnable<?> part) {
        return call(() -> {
            part.run();
            return null;
        });
    }

    /** Waits for the thread. The model checker reports a wait that can never end. */
    public T join() throws InterruptedException {
        thread.join();
        if (failure != null) {
            throw new AssertionError(failure);
        }
        return result;
    }
}
