package dev.extrafun.spring.lazy;

import dev.extrafun.spring.support.ConfigurationException;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of lazy values.
 *
 * @param enabled Whether to publish OptionalLoader methods and the OptionalResolver.
 * @param loaders Settings by loader id, each with its own timeout, ttl and eager.
 */
@ConfigurationProperties(OptionalProperties.PREFIX)
record OptionalProperties(
        @DefaultValue("true") boolean enabled, @DefaultValue Map<String, Loader> loaders) {

    static final String PREFIX = "extrafun.optionals";

    OptionalProperties {
        loaders.forEach((id, loader) -> {
            ConfigurationException.requirePositive(keyOf(id) + ".timeout", loader.timeout());
            ConfigurationException.requirePositive(keyOf(id) + ".ttl", loader.ttl());
        });
    }

    static String keyOf(String id) {
        return PREFIX + ".loaders." + id;
    }

    Loader of(String id) {
        return loaders.getOrDefault(id, new Loader(null, null, false));
    }

    /**
     * One loader.
     *
     * @param timeout Limit of a load, which then runs on a worker. None by default.
     * @param ttl How long a value is kept. For ever by default.
     * @param eager Whether to load the value at start-up.
     */
    record Loader(
            @Nullable Duration timeout,
            @Nullable Duration ttl,
            @DefaultValue("false") boolean eager) {}
}
