package dev.extrafun.spring.internal.transaction;

import dev.extrafun.once.OnceTransaction.Listener;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Those who wait for the outcome of one transaction. A rollback to a savepoint ends it for those who came after that. */
final class OutcomeListeners {

    private final List<Listener> listeners = new ArrayList<>();
    private @Nullable IdentityHashMap<Object, Integer> countAtSavepoint;

    void add(Listener listener) {
        listeners.add(listener);
    }

    boolean isEmpty() {
        return listeners.isEmpty();
    }

    void savepoint(Object savepoint) {
        if (listeners.isEmpty()) {
            return;
        }
        if (countAtSavepoint == null) {
            countAtSavepoint = new IdentityHashMap<>();
        }
        countAtSavepoint.put(savepoint, listeners.size());
    }

    void rolledBackTo(Object savepoint) {
        // A savepoint that is not known here is older than every listener.
        int older = countAtSavepoint == null ? 0 : countAtSavepoint.getOrDefault(savepoint, 0);
        endFrom(Math.min(older, listeners.size()), false);
    }

    void beforeCommit() {
        List.copyOf(listeners).forEach(Listener::beforeCommit);
    }

    void ended(boolean committed) {
        endFrom(0, committed);
    }

    private void endFrom(int first, boolean committed) {
        List<Listener> tail = listeners.subList(first, listeners.size());
        List<Listener> ending = List.copyOf(tail);
        tail.clear();
        ending.forEach(listener -> listener.ended(committed));
    }
}
