package dev.extrafun.store.internal;

import dev.extrafun.store.ClaimStore;

/** Claims that lie in several databases, among which the calling thread chooses, as by its tenant. */
public interface RoutingClaimStore extends ClaimStore {

    /**
     * Returns the claims of the database that this thread has chosen. They stay in that database on whichever thread they
     * are used, and one database always gives the same object.
     */
    ClaimStore current();
}
