package dev.extrafun.collect;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The two halves from {@link Sequences#split}, each in the original order.
 *
 * @param matching the items that satisfy the predicate
 * @param rest all other items
 * @param <T> the items
 */
public record Split<T extends @Nullable Object>(List<T> matching, List<T> rest) {

    /** Refuses null. */
    public Split {
        requireNonNull(matching, "matching");
        requireNonNull(rest, "rest");
    }
}
