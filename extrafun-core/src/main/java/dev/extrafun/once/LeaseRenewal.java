package dev.extrafun.once;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Renews one claim's lease in the background, until it is stopped or the key is lost. */
final class LeaseRenewal {

    private final StoredClaim claim;
    private final LeaseTimer timer;

    private @Nullable Future<?> next;
    private boolean stopped;

    LeaseRenewal(StoredClaim claim, LeaseTimer timer) {
        this.claim = claim;
        this.timer = timer;
    }

    synchronized void start() {
        if (!stopped) {
            next = timer.renewLater(this::renew);
        }
    }

    synchronized void stop() {
        stopped = true;
        if (next != null) {
            next.cancel(false);
        }
    }

    private void renew() {
        try {
            if (claim.renew()) {
                start();
            }
        } catch (RuntimeException e) {
            claim.warn(e);
            retrySoon();
        } catch (Error e) {
            retrySoon();
            throw e;
        }
    }

    private synchronized void retrySoon() {
        if (!stopped) {
            next = timer.retrySoon(this::renew);
        }
    }
}
