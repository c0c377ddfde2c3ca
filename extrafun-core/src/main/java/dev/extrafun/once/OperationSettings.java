package dev.extrafun.once;

import java.lang.reflect.Type;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one operation.
 *
 * @param maxWait null if it is the runner's
 * @param resultType null for an operation in memory
 */
record OperationSettings(
        String name,
        @Nullable Duration ttl,
        @Nullable Duration maxWait,
        @Nullable Type resultType,
        boolean joinTransaction) {

    String describe() {
        String times = (ttl == null ? "no ttl" : "ttl " + ttl) + (maxWait == null ? "" : ", max-wait " + maxWait);
        if (resultType == null) {
            return "in memory, " + times;
        }
        return "durable " + resultType.getTypeName() + ", " + times + (joinTransaction ? "" : ", joins no transaction");
    }
}
