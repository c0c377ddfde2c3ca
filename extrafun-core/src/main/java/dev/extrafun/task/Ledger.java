package dev.extrafun.task;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** One runner's account of how its work ended, and of the bodies that outlast their stop. */
final class Ledger {

    final LongAdder succeeded = new LongAdder();
    final LongAdder failed = new LongAdder();
    final LongAdder cancelled = new LongAdder();
    final LongAdder expired = new LongAdder();
    final LongAdder rejected = new LongAdder();
    final Set<Scope> overdue = ConcurrentHashMap.newKeySet();

    private final boolean counting;

    Ledger(boolean counting) {
        this.counting = counting;
    }

    void count(Outcome outcome) {
        if (counting) {
            counterOf(outcome).increment();
        }
    }

    private LongAdder counterOf(Outcome outcome) {
        if (outcome == Outcome.Handed.RETURNED || outcome instanceof Outcome.Success) {
            return succeeded;
        }
        if (outcome == Outcome.Handed.THREW || outcome instanceof Outcome.Failure) {
            return failed;
        }
        if (outcome instanceof Outcome.Cancelled stop) {
            return stop.rejection() ? rejected : cancelled;
        }
        return expired;
    }
}
