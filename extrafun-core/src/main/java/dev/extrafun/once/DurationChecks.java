package dev.extrafun.once;

import java.time.Duration;
import java.util.Objects;

/** Checks the durations that users configure. */
final class DurationChecks {

    /** As good as for ever, and short enough that sums of nanoseconds cannot overflow. */
    private static final Duration LONGEST = Duration.ofDays(100 * 365);

    private DurationChecks() {}

    static Duration atLeast(Duration least, String setting, Duration value) {
        if (Objects.requireNonNull(value, setting).compareTo(least) < 0) {
            throw new IllegalArgumentException(
                    setting + " must be at least " + least.toMillis() + "ms, but is " + value);
        }
        return value.compareTo(LONGEST) > 0 ? LONGEST : value;
    }
}
