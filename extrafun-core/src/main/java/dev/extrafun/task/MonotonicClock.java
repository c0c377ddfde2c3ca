package dev.extrafun.task;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Time as non-negative nanoseconds, so that deadlines compare with {@code <} and never overflow. */
final class MonotonicClock {

    /** Where limits saturate: about 146 years. */
    static final long FOREVER = 1L << 62;

    private static final long FOREVER_SECONDS = TimeUnit.NANOSECONDS.toSeconds(FOREVER);
    private static final long ORIGIN = System.nanoTime();

    private MonotonicClock() {}

    static long now() {
        return System.nanoTime() - ORIGIN;
    }

    /** The length of {@code limit}, between zero and {@link #FOREVER}, which also stands for no limit. */
    static long nanosOf(@Nullable Duration limit) {
        if (limit == null || limit.toSeconds() >= FOREVER_SECONDS) {
            return FOREVER;
        }
        return limit.isNegative() ? 0 : limit.toNanos();
    }
}
