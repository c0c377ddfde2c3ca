package dev.extrafun.spring.store;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.concurrent.Semaphore;

/**
 * Lets a few callers into a pool, in the order of their arrival. When none of them comes out for a while, as behind a
 * row lock, it lets in one more, up to twice as many. The lock's holder may be among those who wait.
 */
final class PoolGate {

    private static final Duration STALL = Duration.ofMillis(200);

    private final int size;
    private final PoolThreads threads;
    private final Semaphore places;

    private int extraPlaces;
    private int waiting;
    private long exits;
    private boolean watching;

    PoolGate(int size, PoolThreads threads) {
        this.size = size;
        this.threads = threads;
        this.places = new Semaphore(size, true);
    }

    int mostInside() {
        return 2 * size;
    }

    void enter(Duration limit) throws SQLException {
        try {
            if (!places.tryAcquire(0, NANOSECONDS) && !awaitPlace(limit)) {
                throw new SQLTransientConnectionException(
                        "None of the store's own connections came free within " + limit.toMillis() + "ms", "08001");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SQLException("The wait for one of the store's own connections was interrupted", "08001", e);
        }
    }

    synchronized void leave() {
        exits++;
        if (extraPlaces > 0 && waiting == 0) {
            extraPlaces--;
        } else {
            places.release();
        }
    }

    private boolean awaitPlace(Duration limit) throws InterruptedException {
        countWaiting(1);
        try {
            return places.tryAcquire(limit.toNanos(), NANOSECONDS);
        } finally {
            countWaiting(-1);
        }
    }

    private synchronized void countWaiting(int change) {
        waiting += change;
        watchForStall();
    }

    private synchronized void watchForStall() {
        if (!watching && waiting > 0) {
            watching = true;
            long exitsBefore = exits;
            threads.later(STALL, () -> widenIfStalled(exitsBefore));
        }
    }

    private synchronized void widenIfStalled(long exitsBefore) {
        watching = false;
        if (waiting > 0 && exits == exitsBefore && size + extraPlaces < mostInside()) {
            extraPlaces++;
            places.release();
        }
        watchForStall();
    }
}
