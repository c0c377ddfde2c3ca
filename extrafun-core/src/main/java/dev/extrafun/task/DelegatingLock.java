package dev.extrafun.task;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * A lock whose holder also does the work that other threads left for it, so that those never have to wait.
 *
 * <p>A virtual thread that is next in line for a lock cannot take it while all carrier threads compute, and it holds up
 * everyone behind it. If those computations wait for a stop, the thread that stops them must not stand in that line.
 */
final class DelegatingLock {

    private final ReentrantLock lock = new ReentrantLock();
    private final Queue<Runnable> delegated = new ConcurrentLinkedQueue<>();

    /** Once this returns, everything that was delegated before the call has been done. */
    void lock() {
        lock.lock();
        runDelegated();
    }

    void unlock() {
        lock.unlock();
        runDelegatedIfFree();
    }

    <T> T call(Supplier<T> action) {
        lock();
        try {
            return action.get();
        } finally {
            unlock();
        }
    }

    /** Runs {@code action} under the lock if that is free, and else leaves it to the holder. It must not block or throw. */
    void runOrDelegate(Runnable action) {
        delegated.add(action);
        runDelegatedIfFree();
    }

    /** No action is left lying: whoever makes {@code tryLock} fail here looks at the queue after unlocking. */
    private void runDelegatedIfFree() {
        while (!delegated.isEmpty() && lock.tryLock()) {
            try {
                runDelegated();
            } finally {
                lock.unlock();
            }
        }
    }

    private void runDelegated() {
        for (Runnable action = delegated.poll(); action != null; action = delegated.poll()) {
            action.run();
        }
    }
}
