package dev.extrafun.state;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How one state is doing, without its contents.
 *
 * @param name the name of the state
 * @param version the version that the code declares
 * @param revision that of the snapshot last written or restored here; 0 if there is none
 * @param storedAt when that snapshot was written, on its writer's clock
 * @param stores how many snapshots were written since the state was registered
 * @param failures how many attempts to store it failed
 * @param conflicts how often another writer's snapshot was in the way, whoever won
 */
public record StateStatus(
        String name,
        int version,
        long revision,
        @Nullable Instant storedAt,
        long stores,
        long failures,
        long conflicts) {}
