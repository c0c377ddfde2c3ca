package dev.extrafun.compatibility.program;

import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.function.Supplier;
import org.springframework.transaction.support.TransactionTemplate;

/** The ways to make a durable call, each of which takes its own path through a store. */
public enum Variant {
    PLAIN(false, false),
    WITH_TTL(true, false),
    IN_TRANSACTION(false, true),
    WITH_TTL_IN_TRANSACTION(true, true);

    private final boolean hasTtl;
    private final boolean inTransaction;

    Variant(boolean hasTtl, boolean inTransaction) {
        this.hasTtl = hasTtl;
        this.inTransaction = inTransaction;
    }

    <T> OnceOperation<T> operation(OnceRunner once, String name, Type resultType) {
        OnceRunner.OperationBuilder operation = once.operation(name + " " + this);
        return (hasTtl ? operation.ttl(Duration.ofDays(1)) : operation).durable(resultType);
    }

    <T> T call(TransactionTemplate transactions, Supplier<T> call) {
        return inTransaction ? transactions.execute(status -> call.get()) : call.get();
    }
}
