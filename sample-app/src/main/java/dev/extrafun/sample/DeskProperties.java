package dev.extrafun.sample;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;

/** How the simulated world behaves. */
@ConfigurationProperties("desk")
record DeskProperties(List<Supplier> suppliers, Duration ratesDelay, Duration chargeDelay) {

    record Supplier(String name, Duration delay, BigDecimal unitPrice) {}
}
