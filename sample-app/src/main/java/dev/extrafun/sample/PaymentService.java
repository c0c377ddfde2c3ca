package dev.extrafun.sample;

import dev.extrafun.once.Once;
import dev.extrafun.task.WithTimeout;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Charges each payment once, however often it is sent. */
@Service
class PaymentService {

    record Receipt(UUID id, BigDecimal amount, Instant chargedAt) {}

    private final Duration delay;
    private final Stats stats;

    PaymentService(DeskProperties desk, Stats stats) {
        this.delay = desk.chargeDelay();
        this.stats = stats;
    }

    @WithTimeout("${desk.charge-limit}")
    @Once(name = "charge", key = "#key", fingerprint = "#amount", ttl = "7d", durable = true)
    public Receipt charge(String key, BigDecimal amount) throws InterruptedException {
        // Stands in for a gateway. Pass a real one the key too: a crash right after its answer repeats the call.
        Thread.sleep(delay.toMillis());
        stats.charged();
        return new Receipt(UUID.randomUUID(), amount, Instant.now());
    }
}
