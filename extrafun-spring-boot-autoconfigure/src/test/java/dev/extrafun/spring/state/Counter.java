package dev.extrafun.spring.state;

import dev.extrafun.state.Restorable;
import dev.extrafun.state.Storable;
import java.util.concurrent.atomic.AtomicLong;

class Counter implements Storable<Long>, Restorable<Long> {

    private final AtomicLong count = new AtomicLong();

    long increment() {
        return count.incrementAndGet();
    }

    long count() {
        return count.get();
    }

    @Override
    public Long store() {
        return count.get();
    }

    @Override
    public void restore(Long state) {
        count.set(state);
    }
}
