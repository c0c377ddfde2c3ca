package dev.extrafun.spring.state;

import static dev.extrafun.spring.support.ConfigurationException.requirePositive;
import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import dev.extrafun.state.OnConflict;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of stored state.
 *
 * @param enabled Whether to restore and store the state of beans.
 * @param interval Time between two looks for state that has changed.
 * @param instance Name of this copy of the application. Copies that run at the same time need different names, each of
 *     which stays the same across restarts.
 * @param onConflict What a store does when another writer has stored the same state first.
 */
@ConfigurationProperties("extrafun.state")
record StateProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("1m") Duration interval,
        @DefaultValue("default") String instance,
        @DefaultValue("fail") OnConflict onConflict) {

    StateProperties {
        requirePositive("extrafun.state.interval", interval);
        // The binder leaves an unknown placeholder as it is, and all replicas would then share that name.
        requireProperty(
                !instance.isBlank() && !instance.contains("${"),
                "extrafun.state.instance",
                "'" + instance + "'",
                "a name for this copy of the application, and define any placeholder in it");
    }
}
