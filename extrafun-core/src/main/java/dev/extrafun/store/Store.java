package dev.extrafun.store;

/**
 * A back end for durable data. Creating one touches nothing: files and tables appear when a feature first needs them.
 * A store is thread-safe, and its user need not close it.
 */
public interface Store {

    /** Returns the part that keeps stored state. */
    SnapshotStore snapshots();

    /** Returns the part that keeps the keys and results of durable once. */
    ClaimStore claims();

    /** Says where the data is and who shares it, for the start-up log. Holds no credentials. */
    String describe();
}
