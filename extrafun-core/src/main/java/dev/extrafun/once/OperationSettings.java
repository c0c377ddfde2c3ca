package dev.extrafun.once;

import java.lang.reflect.Type;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one operation.
 *
 * @param resultType null for an operation in memory
 */
record OperationSettings(
        String name, @Nullable Duration ttl, @Nullable Type resultType, boolean joinTransaction) {

    String describe() {
        String kept = ttl == null ? "no ttl" : "ttl " + ttl;
        if (resultType == null) {
            return "in memory, " + kept;
        }
        return "durable " + resultType.getTypeName() + ", " + kept + (joinTransaction ? "" : ", joins no transaction");
    }
}
