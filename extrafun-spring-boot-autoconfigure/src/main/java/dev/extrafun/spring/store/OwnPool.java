package dev.extrafun.spring.store;

import dev.extrafun.store.Store;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A few connections that only the store uses, so that it never waits for a pool that its own callers have filled. They
 * open at first use and close when idle. While they cannot be opened, as when the server allows no more, the
 * application's pool stands in.
 */
final class OwnPool implements ConnectionSource {

    private static final Log LOG = LogFactory.getLog(Store.class);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(5);

    private final String name;
    private final PoolCopier copier;
    private final ConnectionSource standIn;
    private final PoolThreads threads;
    private final PoolGate gate;
    private final Duration idleTime;

    /** Guards the fields below. It is held while the pool opens, which a virtual thread should not do in a monitor. */
    private final Lock lock = new ReentrantLock();

    private PoolCopier.@Nullable Copy open;
    private int users;
    private long lastUsed;
    private boolean watchingForIdleness;

    private volatile boolean failing;
    private volatile long nextTry;
    private volatile boolean closed;

    OwnPool(
            String name,
            int size,
            Duration idleTime,
            PoolCopier copier,
            ConnectionSource standIn,
            PoolThreads threads) {
        this.name = name;
        this.copier = copier;
        this.standIn = standIn;
        this.threads = threads;
        this.gate = new PoolGate(size, threads);
        this.idleTime = idleTime;
    }

    @Override
    public <T extends @Nullable Object> T use(@Nullable Duration limit, Work<T> work) throws SQLException {
        PoolCopier.Copy pool = isOwnPool() ? beginUse() : null;
        if (pool == null) {
            return standIn.use(limit, work);
        }
        try {
            Duration usual = copier.connectionTimeout();
            return useWithin(limit == null || usual.compareTo(limit) < 0 ? usual : limit, pool, work);
        } finally {
            endUse();
        }
    }

    @Override
    public boolean isOwnPool() {
        return !closed && (!failing || System.nanoTime() - nextTry >= 0);
    }

    /** Closes the connections if none is in use. The next use opens them again. */
    void closeIfUnused() {
        closeIfUnusedFor(Duration.ZERO);
    }

    /** Closes the connections for good, or leaves that to their last user. */
    void close() {
        closed = true;
        closeIfUnused();
    }

    private <T extends @Nullable Object> T useWithin(Duration limit, PoolCopier.Copy pool, Work<T> work)
            throws SQLException {
        long start = System.nanoTime();
        gate.enter(limit);
        try (Connection connection = pool.connect(limit.minusNanos(System.nanoTime() - start))) {
            return work.on(connection);
        } finally {
            gate.leave();
        }
    }

    /** Returns null if the pool cannot be opened. */
    private PoolCopier.@Nullable Copy beginUse() {
        lock.lock();
        try {
            if (open == null && isOwnPool()) {
                tryToOpen();
            }
            if (open != null) {
                users++;
            }
            return open;
        } finally {
            lock.unlock();
        }
    }

    private void tryToOpen() {
        // After a failure, the others go on with the stand-in while this caller tries.
        nextTry = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
        try {
            open = copier.open(name, gate.mostInside(), threads);
            failing = false;
        } catch (SQLException | RuntimeException e) {
            if (!failing) {
                LOG.warn("The JDBC store cannot open its pool " + name + ", and uses the application's until it can: "
                        + e.getMessage());
            }
            nextTry = System.nanoTime() + PAUSE_AFTER_FAILURE.toNanos();
            failing = true;
        }
    }

    private void endUse() {
        lock.lock();
        try {
            users--;
            lastUsed = System.nanoTime();
            watchForIdleness(idleTime);
        } finally {
            lock.unlock();
        }
        if (closed) {
            closeIfUnused();
        }
    }

    private void watchForIdleness(Duration delay) {
        if (!watchingForIdleness) {
            watchingForIdleness = true;
            threads.later(delay, this::closeIfIdle);
        }
    }

    private void closeIfIdle() {
        closeIfUnusedFor(idleTime);
        lock.lock();
        try {
            watchingForIdleness = false;
            // A pool that is in use is watched again when that use ends.
            if (open != null && users == 0) {
                watchForIdleness(idleTime.minusNanos(System.nanoTime() - lastUsed));
            }
        } finally {
            lock.unlock();
        }
    }

    private void closeIfUnusedFor(Duration time) {
        PoolCopier.Copy idle = null;
        lock.lock();
        try {
            if (users == 0 && System.nanoTime() - lastUsed >= time.toNanos()) {
                idle = open;
                open = null;
            }
        } finally {
            lock.unlock();
        }
        try {
            if (idle != null) {
                idle.close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            LOG.warn("The JDBC store could not close its pool " + name, e);
        }
    }
}
