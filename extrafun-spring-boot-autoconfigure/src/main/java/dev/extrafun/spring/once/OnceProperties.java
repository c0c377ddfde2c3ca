package dev.extrafun.spring.once;

import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of once.
 *
 * @param enabled Whether to apply Once annotations and publish the OnceRunner.
 * @param maxWait How long a caller waits for a key that another holds. Zero for not at all.
 * @param lease How long a durable key stays held after its holder was last heard of. Renewed while the body runs.
 * @param maxKeys How many live keys all methods that are not durable may hold together.
 */
@ConfigurationProperties("extrafun.once")
record OnceProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("30s") Duration maxWait,
        @DefaultValue("30s") Duration lease,
        @DefaultValue("1000000") int maxKeys) {

    OnceProperties {
        requireProperty(!maxWait.isNegative(), "extrafun.once.max-wait", maxWait, "zero or more, such as 30s");
        requireProperty(
                lease.compareTo(Duration.ofMillis(100)) >= 0,
                "extrafun.once.lease",
                lease,
                "100ms or more, such as 30s");
        requireProperty(maxKeys > 0, "extrafun.once.max-keys", maxKeys, "1 or more");
    }
}
