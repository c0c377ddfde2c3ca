package dev.extrafun.spring;

import dev.extrafun.spring.support.StatusSection;
import java.util.Arrays;
import java.util.Locale;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

/** What all features share, such as the check for unknown properties, {@link Extensions} and the Actuator endpoint. */
@AutoConfiguration
public final class ExtraFunAutoConfiguration {

    ExtraFunAutoConfiguration() {}

    @Bean
    static PropertyKeyCheck extrafunPropertyKeyCheck(Environment environment, ConfigurableListableBeanFactory beans) {
        return new PropertyKeyCheck(environment, beans);
    }

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Extensions extrafunExtensions(ApplicationContext context) {
        return new Extensions(context);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ConditionalOnAvailableEndpoint.class)
    static class EndpointConfiguration {

        @Bean
        @ConditionalOnAvailableEndpoint
        ExtraFunEndpoint extrafunEndpoint(ObjectProvider<StatusSection> sections) {
            return new ExtraFunEndpoint(sections);
        }

        @Bean
        StatusSection extrafunIntegrationsSection(Extensions extensions) {
            return new StatusSection(
                    "integrations",
                    () -> Arrays.stream(Extensions.Extension.values())
                            .filter(extensions::isActive)
                            .map(extension ->
                                    extension.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                            .toList());
        }
    }
}
