package dev.extrafun.once;

import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.memory.MemoryStore;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LeaseRenewalTest {

    private static final Duration LEASE = Duration.ofHours(1);

    @Test
    void aLeaseThatWasOverWhenTheStoreAnsweredIsRenewedAtOnce() {
        FaultyStore store = new FaultyStore(new MemoryStore());
        AtomicLong clock = new AtomicLong(LEASE.toNanos());
        store.beforeCall = (call, arguments) -> {
            if (store.count("renew") == 1) {
                clock.addAndGet(2 * LEASE.toNanos());
            }
        };
        Claim claim = new Claim(new ClaimStore.Key("slow", "0".repeat(64)), "0".repeat(32), null, LEASE, null);
        store.claims().claim(claim, Duration.ZERO);

        try (OnceThreads threads = new OnceThreads()) {
            new LeaseRenewal(new StoredClaim(store.claims(), claim), new LeaseTimer(threads, LEASE, clock::get))
                    .start(0);
            until(() -> store.count("renew") >= 2);
        }

        assertThat(store.count("renew"))
                .as("one after the slow claim, one after the slow renewal")
                .isEqualTo(2);
    }
}
