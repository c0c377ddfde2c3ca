package dev.extrafun.spring;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

/** Provides {@link Extensions}. */
@AutoConfiguration
public final class ExtensionsAutoConfiguration {

    ExtensionsAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean(search = SearchStrategy.CURRENT)
    Extensions extrafunExtensions(ApplicationContext context) {
        return new Extensions(context);
    }
}
