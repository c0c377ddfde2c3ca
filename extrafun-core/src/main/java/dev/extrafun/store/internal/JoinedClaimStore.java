package dev.extrafun.store.internal;

import dev.extrafun.store.ClaimStore;

/** A store as seen from a transaction, which holds one of the application's connections. */
public interface JoinedClaimStore extends ClaimStore {

    /** Whether using the store outside the transaction meanwhile would take a second one, which there may not be. */
    boolean sharesPoolWithOutside();
}
