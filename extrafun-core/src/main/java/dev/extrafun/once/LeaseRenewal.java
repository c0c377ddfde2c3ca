package dev.extrafun.once;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Renews one claim's lease in the background, until it is stopped or the key is lost. */
final class LeaseRenewal {

    /** A single failure is ordinary: the renewal may have met the lock of the write that ends its own claim. */
    private static final int FAILURES_BEFORE_WARNING = 2;

    private final StoredClaim claim;
    private final LeaseTimer timer;

    private @Nullable Future<?> next;
    private int failuresInARow;
    private volatile boolean stopped;

    LeaseRenewal(StoredClaim claim, LeaseTimer timer) {
        this.claim = claim;
        this.timer = timer;
    }

    /** Keeps a lease that the store was asked for at {@code askedAt} by {@link LeaseTimer#now}. */
    synchronized void start(long askedAt) {
        failuresInARow = 0;
        if (!stopped) {
            next = timer.renewLater(askedAt, this::renew);
        }
    }

    synchronized void stop() {
        stopped = true;
        if (next != null) {
            next.cancel(false);
        }
    }

    private void renew() {
        long askedAt = timer.now();
        try {
            if (!stopped && claim.renew()) {
                start(askedAt);
            }
        } catch (RuntimeException e) {
            if (retrySoon() == FAILURES_BEFORE_WARNING) {
                claim.warn(e);
            }
        } catch (Error e) {
            var unused = retrySoon();
            throw e;
        }
    }

    /** Returns how many renewals in a row have failed. */
    private synchronized int retrySoon() {
        if (!stopped) {
            next = timer.retryRenewal(this::renew);
        }
        return ++failuresInARow;
    }
}
