package dev.extrafun.state;

/** What a store does when another writer has stored the same state first. The losing snapshot is always set aside. */
public enum OnConflict {
    /** Leaves the other writer's snapshot, and throws {@link StateConflictException}. */
    FAIL,
    /** Replaces the other writer's snapshot. */
    OVERWRITE
}
