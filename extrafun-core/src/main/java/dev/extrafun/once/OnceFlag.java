package dev.extrafun.once;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The bare guard: one attempt, used up even if the body throws. It suits a warning that should appear once.
 *
 * <p>Nobody waits: a second caller returns at once, even while the first is still in the body. Use {@link OnceRunner}
 * when later callers depend on the work being done, or when a failure should be tried again.
 */
public final class OnceFlag {

    private final AtomicBoolean used = new AtomicBoolean();

    /** Creates an unused flag. */
    public OnceFlag() {}

    /** Runs {@code body} on this thread unless the flag is used up, and returns whether it did. */
    public boolean run(Runnable body) {
        return runIf(true, body);
    }

    /** Like {@link #run}, but while {@code condition} is false nothing runs and the flag is not used up. */
    public boolean runIf(boolean condition, Runnable body) {
        Objects.requireNonNull(body, "body");
        // The plain read keeps repeats from fighting over the cache line.
        if (!condition || used.get() || !used.compareAndSet(false, true)) {
            return false;
        }
        body.run();
        return true;
    }
}
