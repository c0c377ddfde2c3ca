package dev.extrafun.once;

import dev.extrafun.once.CanonicalForm.Components;
import dev.extrafun.once.internal.KeyReports;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Notices when the durable keys of one operation hold records of two classes that digest alike, since a digest leaves
 * out a record's name. It compares outlines rather than whole keys, so it need not wait until the harm is done.
 */
final class RecordLookalikes {

    /** An outline keeps the parts around a record, so there may be one for each key. */
    private static final int MAX_OUTLINES = 10_000;

    private final Map<Object, List<Class<?>>> recordsByOutline = new ConcurrentHashMap<>();

    void check(Object canonical, KeyReports reports) {
        List<Class<?>> records = new ArrayList<>();
        Object outline = outline(canonical, false, records);
        if (records.isEmpty()) {
            return;
        }
        if (recordsByOutline.size() > MAX_OUTLINES) {
            recordsByOutline.clear();
        }
        List<Class<?>> first = recordsByOutline.computeIfAbsent(outline, unseen -> records);
        for (int i = 0; i < records.size(); i++) {
            if (first.get(i) != records.get(i)) {
                reports.sharedDigest(first.get(i), records.get(i));
            }
        }
    }

    /**
     * What is left of a key without the classes of its records and the ids in them. Enum constants and the values outside
     * records stay, because they are how keys of different kinds are told apart.
     */
    private static Object outline(Object value, boolean inRecord, List<Class<?>> records) {
        if (value instanceof Components record) {
            records.add(record.type());
            return new RecordOutline(KeyDigest.variant(record.type()), outline(record.values(), true, records));
        }
        if (value instanceof List<?> parts) {
            List<Object> outlines = new ArrayList<>(parts.size());
            for (Object part : parts) {
                outlines.add(outline(part, inRecord, records));
            }
            return outlines;
        }
        return inRecord && !(value instanceof Enum) ? value.getClass() : value;
    }

    private record RecordOutline(String variant, Object components) {}
}
