package dev.extrafun.task;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A body that is running at one moment.
 *
 * @param name the name given with {@link TaskRunner#named}
 * @param age the time since its submission
 * @param remaining the time left, zero if it is overdue; null without a limit
 */
public record RunningTask(
        String name, Duration age, @Nullable Duration remaining) {}
