package dev.extrafun.task;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A task with a time limit, which counts from its submission.
 *
 * @param <T> the result
 */
public interface TimeoutTask<T extends @Nullable Object> extends CancellableTask<T> {

    /** The time until the earliest limit that applies: all of it before a deferred start, zero once the task is done. */
    Duration remaining();
}
