package dev.extrafun.lazy;

import org.jspecify.annotations.Nullable;

/** A value that was loaded or set, with its age and the state of its refresh. Times are on the {@link LoadPolicy}'s clock. */
final class KnownValue<T extends @Nullable Object> {

    private final T value;
    private final long since;

    /** When the value came, or when the last attempt to refresh it ended. */
    private volatile long lastAttempt;

    private volatile boolean refreshing;

    KnownValue(T value, long since) {
        this.value = value;
        this.since = since;
        this.lastAttempt = since;
    }

    T value() {
        return value;
    }

    long since() {
        return since;
    }

    /** Returns true to exactly one caller when a refresh is due. That caller must see to {@link #endRefresh}. */
    boolean beginRefreshIfDue(LoadPolicy policy) {
        if (!isDue(policy)) {
            return false;
        }
        synchronized (this) {
            if (!isDue(policy)) {
                return false;
            }
            refreshing = true;
            return true;
        }
    }

    /** If the refresh has not replaced this value, the next one is due a whole interval from now. */
    synchronized void endRefresh(LoadPolicy policy) {
        lastAttempt = policy.now();
        refreshing = false;
    }

    private boolean isDue(LoadPolicy policy) {
        return !refreshing && policy.isDueForRefresh(lastAttempt);
    }
}
