package dev.extrafun.once;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The counters of one operation. When nobody reads them, counting is one untaken branch. */
final class CallCounters {

    static final CallCounters OFF = new CallCounters(false, null);

    private final boolean on;
    private final @Nullable Runnable onReplay;
    private final LongAdder runs = new LongAdder();
    private final LongAdder replays = new LongAdder();
    private final LongAdder waits = new LongAdder();
    private final LongAdder mismatches = new LongAdder();

    CallCounters(boolean on, @Nullable Runnable onReplay) {
        this.onReplay = onReplay;
        this.on = on;
    }

    void ran() {
        add(runs);
    }

    void replayed() {
        add(replays);
        if (onReplay != null) {
            onReplay.run();
        }
    }

    /** Counts a replay that a pending stage delivers. That is not on its caller's thread, so no listener hears of it. */
    void replayedToFollower() {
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
