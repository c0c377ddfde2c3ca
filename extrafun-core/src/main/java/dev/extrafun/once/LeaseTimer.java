package dev.extrafun.once;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;

/** Decides when, and on which thread, the leases of one runner are renewed and its failed writes are repeated. */
final class LeaseTimer {

    private static final int THREADS = 4;

    /** Two renewals in a row may fail before the lease is over. */
    private static final int RENEWALS_PER_LEASE = 3;

    private static final long LONGEST_RETRY_NANOS = MILLISECONDS.toNanos(500);

    private final OnceThreads threads;
    private final Executor workers;
    private final Duration lease;
    private final long periodNanos;
    private final AtomicBoolean placeholderPending = new AtomicBoolean();

    LeaseTimer(OnceThreads threads, Duration lease) {
        this.threads = threads;
        this.workers = threads.newFixedPool("lease", THREADS);
        this.lease = lease;
        this.periodNanos = lease.toNanos() / RENEWALS_PER_LEASE;
    }

    Duration lease() {
        return lease;
    }

    boolean isClosed() {
        return threads.isClosed();
    }

    Future<?> renewLater(Runnable renewal) {
        // The timer's thread is woken for each new earliest entry. With this one in front, that is not once per call.
        if (!placeholderPending.get() && placeholderPending.compareAndSet(false, true)) {
            Future<?> unused = threads.schedule(periodNanos, Runnable::run, () -> placeholderPending.set(false));
        }
        return threads.schedule(periodNanos, workers, renewal);
    }

    Future<?> retrySoon(Runnable retry) {
        return threads.schedule(Math.min(LONGEST_RETRY_NANOS, periodNanos / 2), workers, retry);
    }
}
