package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The record of an acquired claim in one store: the writes to it, and what a caller is told when they fail. */
record StoredClaim(ClaimStore store, Claim claim) {

    private static final System.Logger LOG = System.getLogger(OnceRunner.class.getName());

    /** No server refuses less for its size, so a smaller result is never given up. */
    private static final int REFUSABLE_SIZE = 64 << 10;

    /** Returns false if the key is lost. */
    boolean renew() {
        return store.renew(claim);
    }

    /**
     * Records {@code result}, or frees the key if it is null. It throws only if that is worth another try.
     *
     * @return why the result will never be on record, or null if all is well
     */
    @Nullable
    StoreException write(byte @Nullable [] result) {
        try {
            return writeOnce(result);
        } catch (StoreException e) {
            if (result == null || result.length < REFUSABLE_SIZE || !renew()) {
                throw e;
            }
        }
        try {
            return writeOnce(result);
        } catch (StoreException refused) {
            // The store works, yet has twice refused this result. That the work is done must be recorded all the same.
            store.complete(claim, ResultCodec.unrecordable());
            return refused;
        }
    }

    /** Like {@link #write} with a single try, which is all that a transaction allows. */
    @Nullable
    StoreException writeOnce(byte @Nullable [] result) {
        if (result == null) {
            store.release(claim);
            return null;
        }
        return store.complete(claim, result) ? null : lost();
    }

    StoreException lost() {
        return new StoreException(
                name() + " has run, but lost its key meanwhile, so another caller may have run it too.",
                "Repeat the call to get the result that counts. If this process was only slow or paused, raise the lease.",
                null);
    }

    StoreException notRecordedYet(RuntimeException cause) {
        return new StoreException(
                name() + " has run, but its result is not recorded yet: " + cause.getMessage(),
                "This process keeps trying; repeat the call to get the result.",
                cause);
    }

    OnceInProgressException rolledBack() {
        return new OnceInProgressException(claim.key().name(), "the transaction that started it has rolled back", null);
    }

    void warn(RuntimeException failure) {
        LOG.log(Level.WARNING, () -> "A claim of " + name() + " could not be updated: " + failure.getMessage());
    }

    private String name() {
        return OperationNames.quote(claim.key().name());
    }
}
