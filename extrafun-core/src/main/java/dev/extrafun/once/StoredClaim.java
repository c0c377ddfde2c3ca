package dev.extrafun.once;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.ValueTooLargeException;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** The record of an acquired claim in one store: the writes to it, and what a caller is told when they fail. */
record StoredClaim(ClaimStore store, Claim claim) {

    private static final System.Logger LOG = System.getLogger(OnceRunner.class.getName());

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
            // A store that still renews the lease is up, and the fault may have passed.
            if (result == null || !isStillHeld(e)) {
                throw e;
            }
        }
        try {
            return writeOnce(result);
        } catch (ValueTooLargeException refused) {
            // That the work is done must be recorded all the same.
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

    private boolean isStillHeld(StoreException failedWrite) {
        try {
            return renew();
        } catch (StoreException storeIsDown) {
            throw failedWrite;
        }
    }

    private String name() {
        return OperationNames.quote(claim.key().name());
    }
}
