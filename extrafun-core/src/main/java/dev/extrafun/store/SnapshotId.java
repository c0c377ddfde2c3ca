package dev.extrafun.store;

import java.util.Objects;

/**
 * Identifies one state within a store's namespace. Both parts may be any text.
 *
 * @param instance the writer's {@code extrafun.state.instance}
 * @param name the name of the state
 */
public record SnapshotId(String instance, String name) {

    /** Checks that no part is null. */
    public SnapshotId {
        Objects.requireNonNull(instance, "instance");
        Objects.requireNonNull(name, "name");
    }
}
