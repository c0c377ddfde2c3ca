package dev.extrafun.sample;

import dev.extrafun.copy.XCopy;
import dev.extrafun.lifecycle.Initializable;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.Storable;
import org.springframework.stereotype.Component;

/** Counters that go on where the last run left off. */
@Component
@Persisted(name = "stats")
class Stats implements Storable<Stats.Counters>, Restorable<Stats.Counters>, Initializable {

    record Counters(long starts, long quotes, long cancelledCalls, long paymentRequests, long charges) {}

    private static final XCopy<Counters> COPY = XCopy.of(Counters.class);

    private Counters counters = new Counters(0, 0, 0, 0, 0);

    @Override
    public synchronized Counters store() {
        return counters;
    }

    @Override
    public synchronized void restore(Counters state) {
        counters = state;
    }

    /** Follows the restore, unlike {@code @PostConstruct}. */
    @Override
    public void init() {
        add(Counters::starts, 1);
    }

    synchronized void quoted(int cancelledCalls) {
        add(Counters::quotes, 1);
        add(Counters::cancelledCalls, cancelledCalls);
    }

    void paymentRequested() {
        add(Counters::paymentRequests, 1);
    }

    void charged() {
        add(Counters::charges, 1);
    }

    private synchronized void add(XCopy.Accessor<Counters, Long> counter, long amount) {
        counters = COPY.from(counters)
                .with(counter, counter.get(counters) + amount)
                .copy();
    }
}
