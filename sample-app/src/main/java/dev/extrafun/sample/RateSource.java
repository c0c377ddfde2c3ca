package dev.extrafun.sample;

import dev.extrafun.lazy.OptionalLoader;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.stereotype.Service;

/** Stands in for a slow service of exchange rates. */
@Service
class RateSource {

    record Rates(Map<String, BigDecimal> perEuro, Instant loadedAt) {}

    private final Duration delay;

    RateSource(DeskProperties desk) {
        this.delay = desk.ratesDelay();
    }

    @OptionalLoader("rates")
    public Rates rates() throws InterruptedException {
        Thread.sleep(delay.toMillis());
        var perEuro = Map.of("GBP", new BigDecimal("0.85"), "JPY", new BigDecimal("165"), "USD", new BigDecimal("1.1"));
        return new Rates(new TreeMap<>(perEuro), Instant.now());
    }
}
