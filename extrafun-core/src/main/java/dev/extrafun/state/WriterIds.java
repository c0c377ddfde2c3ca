package dev.extrafun.state;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The ids under which this process has written one state. A checkpoint copies the process with its id, so an id is given
 * up around a checkpoint, and the next one is drawn only when a write needs it. Thread-safe.
 */
final class WriterIds {

    private final Map<String, Long> highestRevisionById = new HashMap<>();
    private @Nullable String current;

    /** The id to write this revision under. The write counts as ours from now on, since even a failed one may land. */
    synchronized String idFor(long revision) {
        if (current == null) {
            current = UUID.randomUUID().toString();
        }
        highestRevisionById.merge(current, revision, Math::max);
        return current;
    }

    synchronized void retireCurrent() {
        current = null;
    }

    /** Whether this process wrote that snapshot. A later revision under one of our ids comes from a copy of the process. */
    synchronized boolean wrote(String id, long revision) {
        return revision <= highestRevisionById.getOrDefault(id, 0L);
    }
}
