package dev.extrafun.once;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The operations of one runner by name, and the watchers that hear of each. */
final class OperationRegistry {

    private static final int MAX_NAMES = 100_000;

    private final Map<String, OnceOperation<?>> operations = new ConcurrentHashMap<>();

    /** Also the lock under which operations are added. */
    private final List<Consumer<? super OnceOperation<?>>> watchers = new ArrayList<>();

    private final KeyBudget budget;

    OperationRegistry(KeyBudget budget) {
        this.budget = budget;
    }

    @Nullable
    OnceOperation<?> find(String name) {
        return operations.get(name);
    }

    List<OnceOperation<?>> byName() {
        return operations.values().stream()
                .sorted(Comparator.comparing(OnceOperation::name))
                .toList();
    }

    boolean anyDurable() {
        return operations.values().stream().anyMatch(DurableOperation.class::isInstance);
    }

    void watch(Consumer<? super OnceOperation<?>> watcher) {
        List<OnceOperation<?>> present;
        synchronized (watchers) {
            watchers.add(watcher);
            present = byName();
        }
        present.forEach(watcher);
    }

    /** Returns the operation with these settings, from {@code factory} if its name is new. */
    @SuppressWarnings("unchecked") // Equal settings have equal result types; in memory the caller vouches for it.
    <T extends @Nullable Object> OnceOperation<T> define(
            OperationSettings settings, Supplier<OnceOperation<T>> factory) {
        OnceOperation<?> operation = operations.get(settings.name());
        if (operation == null) {
            operation = add(factory.get());
        }
        if (!operation.settings.equals(settings)) {
            throw new IllegalStateException("The name of " + operation + " cannot also be used as ("
                    + settings.describe() + "). Give each operation a name of its own");
        }
        return (OnceOperation<T>) operation;
    }

    /** Returns the operation that has the name now, which is another if a concurrent definition won. */
    private OnceOperation<?> add(OnceOperation<?> operation) {
        List<Consumer<? super OnceOperation<?>>> toTell;
        synchronized (watchers) {
            OnceOperation<?> winner = operations.get(operation.name());
            if (winner != null) {
                return winner;
            }
            if (operations.size() >= MAX_NAMES) {
                throw new IllegalStateException("There are " + MAX_NAMES + " once operations already."
                        + " Keep names constant, and put whatever varies into the key");
            }
            if (operation instanceof MemoryOperation<?> inMemory && operation.settings.ttl() != null) {
                budget.addExpiring(inMemory);
            }
            operations.put(operation.name(), operation);
            toTell = List.copyOf(watchers);
        }
        toTell.forEach(watcher -> watcher.accept(operation));
        return operation;
    }
}
