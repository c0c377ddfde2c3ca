package dev.extrafun.spring.state;

import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.StateStatus;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The endpoint's view of the states, without their contents. */
final class SnapshotStatus {

    private SnapshotStatus() {}

    static List<Map<String, Object>> of(StateRegistry registry) {
        return registry.status().stream().map(SnapshotStatus::describe).toList();
    }

    private static Map<String, Object> describe(StateStatus state) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("name", state.name());
        entry.put("version", state.version());
        entry.put("revision", state.revision());
        Instant storedAt = state.storedAt();
        if (storedAt != null) {
            entry.put("storedAt", storedAt.toString());
        }
        entry.put("stores", state.stores());
        entry.put("failures", state.failures());
        entry.put("conflicts", state.conflicts());
        return entry;
    }
}
