package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.extrafun.once.BoundedPool.Size;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;

/**
 * Decides when, and on which thread, the leases of one runner are renewed and its failed writes are repeated. What has
 * failed once is repeated on other threads, so that the keys of a dead server leave those of a healthy one alone.
 */
final class LeaseTimer {

    private static final Size RENEWALS = new Size(8, Duration.ofMillis(10), 128);
    private static final Size RETRIES = new Size(4, Duration.ofMillis(100), 32);

    /** Two renewals in a row may fail before the lease is over. */
    private static final int RENEWALS_PER_LEASE = 3;

    private static final long LONGEST_RETRY_NANOS = MILLISECONDS.toNanos(500);

    private final OnceThreads threads;
    private final Executor renewals;
    private final Executor renewalRetries;
    private final Executor writeRetries;
    private final Duration lease;
    private final LongSupplier nanoTime;
    private final long periodNanos;
    private final long retryNanos;
    private final AtomicBoolean placeholderPending = new AtomicBoolean();

    LeaseTimer(OnceThreads threads, Duration lease, LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.threads = threads;
        this.renewals = threads.newAbortingPool("lease", RENEWALS);
        this.renewalRetries = threads.newAbortingPool("lease-retry", RETRIES);
        this.writeRetries = threads.newAbortingPool("record-retry", RETRIES);
        this.lease = lease;
        this.periodNanos = lease.toNanos() / RENEWALS_PER_LEASE;
        this.retryNanos = Math.min(LONGEST_RETRY_NANOS, periodNanos / 2);
    }

    Duration lease() {
        return lease;
    }

    long now() {
        return nanoTime.getAsLong();
    }

    boolean isClosed() {
        return threads.isClosed();
    }

    /**
     * Schedules the renewal of a lease that was asked for at {@code askedAt} by {@link #now}. The store may have
     * started it that early, however late it answered, so after a slow answer the renewal is due at once.
     */
    Future<?> renewLater(long askedAt, Runnable renewal) {
        // The timer's thread is woken for each new earliest entry. With this one in front, that is not once per call.
        if (!placeholderPending.get() && placeholderPending.compareAndSet(false, true)) {
            Future<?> unused = threads.schedule(periodNanos, Runnable::run, () -> placeholderPending.set(false));
        }
        return threads.schedule(periodNanos - (now() - askedAt), renewals, renewal);
    }

    Future<?> retryRenewal(Runnable renewal) {
        return threads.schedule(retryNanos, renewalRetries, renewal);
    }

    void retryWrite(Runnable write) {
        var unused = threads.schedule(retryNanos, writeRetries, write);
    }
}
