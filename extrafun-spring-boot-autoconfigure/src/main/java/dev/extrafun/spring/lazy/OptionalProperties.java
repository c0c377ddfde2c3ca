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
 * @param loaders Settings by loader id, each with its own timeout, ttl, refresh and eager.
 */
@ConfigurationProperties(OptionalProperties.PREFIX)
record OptionalProperties(
        @DefaultValue("true") boolean enabled, @DefaultValue Map<String, Loader> loaders) {

    static final String PREFIX = "extrafun.optionals";

    OptionalProperties {
        loaders.forEach((id, loader) -> loader.check(id));
    }

    static String keyOf(String id) {
        return PREFIX + ".loaders." + id;
    }

    /**
     * One loader.
     *
     * @param timeout Limit of a load, which then runs on a worker. None by default.
     * @param ttl How long a value is kept. For ever by default.
     * @param refresh Age from which a get starts a reload in the background. Never by default.
     * @param eager Whether to load the value at start-up.
     */
    record Loader(
            @Nullable Duration timeout,
            @Nullable Duration ttl,
            @Nullable Duration refresh,
            @DefaultValue("false") boolean eager) {

        static final Loader UNSET = new Loader(null, null, null, false);

        /** These settings, with those that are unset taken from {@code fallback}. */
        Loader orElse(Loader fallback) {
            return new Loader(
                    timeout != null ? timeout : fallback.timeout,
                    ttl != null ? ttl : fallback.ttl,
                    refresh != null ? refresh : fallback.refresh,
                    eager || fallback.eager);
        }

        void check(String id) {
            ConfigurationException.requirePositive(keyOf(id) + ".timeout", timeout);
            ConfigurationException.requirePositive(keyOf(id) + ".ttl", ttl);
            ConfigurationException.requirePositive(keyOf(id) + ".refresh", refresh);
            if (refresh != null && ttl != null && refresh.compareTo(ttl) >= 0) {
                throw new ConfigurationException(
                        keyOf(id)
                                + ".refresh is not shorter than the ttl, so the value would expire before any refresh.",
                        "Shorten the refresh, or lengthen or remove the ttl.");
            }
        }
    }
}
