package dev.extrafun.task;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** Counts how one runner's work ended, and lists the bodies that are still running although they were stopped. */
final class RunnerStatistics {

    final LongAdder succeeded = new LongAdder();
    final LongAdder failed = new LongAdder();
    final LongAdder cancelled = new LongAdder();
    final LongAdder expired = new LongAdder();
    final LongAdder rejected = new LongAdder();
    final Set<Scope> overdue = ConcurrentHashMap.newKeySet();

    private final boolean counting;

    RunnerStatistics(boolean counting) {
        this.counting = counting;
    }

    void count(Outcome outcome) {
        if (counting) {
            counterOf(outcome).increment();
        }
    }

    private LongAdder counterOf(Outcome outcome) {
        if (outcome == Outcome.PassedToCaller.RETURNED || outcome instanceof Outcome.Success) {
            return succeeded;
        }
        if (outcome == Outcome.PassedToCaller.THREW || outcome instanceof Outcome.Failure) {
            return failed;
        }
        if (outcome instanceof Outcome.Cancelled stop) {
            return stop.rejection() ? rejected : cancelled;
        }
        return expired;
    }
}
