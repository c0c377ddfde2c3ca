package dev.extrafun.spring.lazy;

import dev.extrafun.lazy.LoaderStats;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.StatusSection;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;

/** {@code @OptionalLoader} and the {@link OptionalResolver}. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "extrafun.optionals.enabled", matchIfMissing = true)
@EnableConfigurationProperties(OptionalProperties.class)
public final class LazyAutoConfiguration {

    LazyAutoConfiguration() {}

    @Bean
    static LoaderMethods extrafunLoaderMethods() {
        return new LoaderMethods();
    }

    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    OptionalResolver extrafunOptionalResolver(
            LoaderMethods methods, OptionalProperties properties, Environment environment, BeanFactory beans) {
        var lookup = new LoaderPropertyLookup(methods.byId().keySet(), properties, environment);
        return new ResolverFactory(methods.byId(), lookup, beans).create();
    }

    @Bean
    LoaderStartup extrafunLoaderStartup(LoaderMethods methods, ConfigurableApplicationContext context) {
        return new LoaderStartup(methods.byId(), context);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.actuate.endpoint.annotation.Endpoint")
    static class StatusConfiguration {

        @Bean
        StatusSection extrafunLazyValuesSection(OptionalResolver resolver) {
            return new StatusSection("lazyValues", () -> {
                Map<String, Object> values = new LinkedHashMap<>();
                for (LoaderStats stats : resolver.stats()) {
                    String state = stats.keyed() ? "per key" : stats.known() ? "loaded" : "unknown";
                    values.put(
                            stats.id(),
                            new TreeMap<>(
                                    Map.of("state", state, "loads", stats.loads(), "failures", stats.failures())));
                }
                return values;
            });
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        LazyMetrics extrafunLazyMetrics(OptionalResolver resolver) {
            return new LazyMetrics(resolver);
        }
    }
}
