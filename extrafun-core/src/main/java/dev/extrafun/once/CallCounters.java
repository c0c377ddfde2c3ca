package dev.extrafun.once;

import java.util.concurrent.atomic.LongAdder;

/** The counters of one operation. When nobody reads them, counting is one untaken branch. */
final class CallCounters {

    static final CallCounters OFF = new CallCounters(false);

    private final boolean on;
    private final LongAdder runs = new LongAdder();
    private final LongAdder replays = new LongAdder();
    private final LongAdder waits = new LongAdder();
    private final LongAdder mismatches = new LongAdder();

    CallCounters(boolean on) {
        this.on = on;
    }

    void ran() {
        add(runs);
    }

    void replayed() {
        add(replays);
    }

    void waited() {
        add(waits);
    }

    void mismatched() {
        add(mismatches);
    }

    OnceCounts read() {
        return new OnceCounts(runs.sum(), replays.sum(), waits.sum(), mismatches.sum());
    }

    private void add(LongAdder counter) {
        if (on) {
            counter.increment();
        }
    }
}
