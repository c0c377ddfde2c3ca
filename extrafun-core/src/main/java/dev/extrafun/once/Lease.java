package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.lang.System.Logger.Level;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * An acquired claim's life in the store: renewed in the background, then completed or released. If the store is away at
 * that point, the lease is stuck, and keeps trying.
 */
final class Lease {

    private static final System.Logger LOG = System.getLogger(OnceRunner.class.getName());

    /** Two renewals in a row may fail before the lease is over. */
    private static final int RENEWALS_PER_LEASE = 3;

    private static final long LONGEST_RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

    /** No server refuses less for its size, so a smaller result is never given up. */
    private static final int REFUSABLE_SIZE = 64 << 10;

    private final ClaimStore store;
    private final Claim claim;
    private final Background background;
    private final Attempt attempt;
    private final Runnable onEnd;

    private @Nullable Future<?> next;
    private volatile byte @Nullable [] outcome;
    private volatile boolean stuck;
    private volatile boolean ended;

    Lease(ClaimStore store, Claim claim, Background background, Attempt attempt, Runnable onEnd) {
        this.store = store;
        this.claim = claim;
        this.background = background;
        this.attempt = attempt;
        this.onEnd = onEnd;
    }

    void keep() {
        tendIn(claim.lease().toNanos() / RENEWALS_PER_LEASE);
    }

    /** Records {@code result}, or frees the key if it is null. Throws only for a result that is not on record. */
    void settle(byte @Nullable [] result) {
        if (ended || stuck) {
            return;
        }
        outcome = result;
        boolean held;
        try {
            held = write();
        } catch (RuntimeException e) {
            if (ended) {
                throw e;
            }
            getStuck();
            if (result == null) {
                warn(e);
                return;
            }
            throw new StoreException(
                    name() + " has run, but its result is not recorded yet: " + e.getMessage(),
                    "This process keeps trying; repeat the call to get the result.",
                    e);
        } catch (Error e) {
            // As when sending a large result runs out of memory. Left as it is, the lease would be renewed for ever.
            getStuck();
            throw e;
        }
        if (!held && result != null) {
            throw lost();
        }
    }

    /** Tries once more on this thread if the lease is stuck, and returns whether it was. */
    boolean settleIfStuck() {
        if (!stuck) {
            return false;
        }
        if (!ended && !write() && outcome != null) {
            warn(lost());
        }
        return true;
    }

    /** Like {@link #settle}, inside a transaction, whose end then ends the lease. */
    void settleIn(ClaimStore transaction, byte @Nullable [] result) {
        if (result == null) {
            transaction.release(claim);
            end();
        } else if (!transaction.complete(claim, result)) {
            throw lost();
        }
    }

    /** Lets a claim that is about to be committed unfinished start with a whole lease. */
    void renewIn(ClaimStore transaction) {
        if (!transaction.renew(claim)) {
            throw lost();
        }
    }

    /** Keeps a holder that has been replaced from committing its work beside its successor's. */
    void requireNotLost() {
        boolean lost;
        try {
            lost = !ended && !stuck && !store.renew(claim);
        } catch (StoreException e) {
            // Rolling back would repeat the body's other effects for certain; committing does so only by bad luck.
            warn(e);
            return;
        }
        if (lost && !ended) {
            throw lost();
        }
    }

    void end() {
        synchronized (this) {
            ended = true;
            cancelNext();
        }
        onEnd.run();
        attempt.end();
    }

    OnceInProgressException rolledBack() {
        return new OnceInProgressException(claim.key().name(), "the transaction that started it has rolled back", null);
    }

    void warn(RuntimeException failure) {
        LOG.log(Level.WARNING, () -> "A claim of " + name() + " could not be updated: " + failure.getMessage());
    }

    private void getStuck() {
        stuck = true;
        attempt.end();
        retrySoon();
    }

    private boolean write() {
        byte[] result = outcome;
        boolean held = result == null ? store.release(claim) : complete(result);
        end();
        return held;
    }

    private boolean complete(byte[] result) {
        try {
            return store.complete(claim, result);
        } catch (StoreException e) {
            if (result.length < REFUSABLE_SIZE || !store.renew(claim)) {
                throw e;
            }
        }
        try {
            return store.complete(claim, result);
        } catch (StoreException refused) {
            // The store works, yet has twice refused this result. That the work is done must be recorded all the same.
            store.complete(claim, ResultCodec.unrecordable());
            end();
            throw refused;
        }
    }

    private void tend() {
        try {
            if (!settleIfStuck() && store.renew(claim)) {
                keep();
            }
        } catch (RuntimeException e) {
            if (!stuck || ended) {
                warn(e);
            }
            retrySoon();
        } catch (Error e) {
            retrySoon();
            throw e;
        }
    }

    private void retrySoon() {
        tendIn(Math.min(LONGEST_RETRY_NANOS, claim.lease().toNanos() / (2 * RENEWALS_PER_LEASE)));
    }

    private synchronized void tendIn(long nanos) {
        cancelNext();
        if (!ended) {
            next = background.tendLeaseLater(nanos, this::tend);
        }
    }

    private synchronized void cancelNext() {
        if (next != null) {
            next.cancel(false);
        }
    }

    private StoreException lost() {
        return new StoreException(
                name() + " has run, but lost its key meanwhile, so another caller may have run it too.",
                "Repeat the call to get the result that counts. If this process was only slow or paused, raise the lease.",
                null);
    }

    private String name() {
        return Names.quote(claim.key().name());
    }
}
