package dev.extrafun.task;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;

/** The hooks and started tasks of one scope. The map takes no lock, because the keeper must never wait for one. */
final class Dependents {

    private static final AtomicLong LAST_ORDER = new AtomicLong();

    /** What runs just before a stop of the scope interrupts its thread. Guarded by the lock of that thread's stack. */
    final List<CancelHook> beforeInterrupt = new ArrayList<>(0);

    private final ConcurrentSkipListMap<Long, Dependent> byOrder = new ConcurrentSkipListMap<>();

    static long nextOrder() {
        return LAST_ORDER.incrementAndGet();
    }

    void add(Dependent dependent) {
        byOrder.put(dependent.order(), dependent);
    }

    /** Of several threads that remove or take one dependent, exactly one succeeds. */
    boolean remove(Dependent dependent) {
        return byOrder.remove(dependent.order()) != null;
    }

    List<Dependent> takeAll() {
        List<Dependent> taken = new ArrayList<>();
        for (var first = byOrder.pollFirstEntry(); first != null; first = byOrder.pollFirstEntry()) {
            taken.add(first.getValue());
        }
        return taken;
    }
}
