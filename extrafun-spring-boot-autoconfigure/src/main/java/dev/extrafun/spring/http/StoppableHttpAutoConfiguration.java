package dev.extrafun.spring.http;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.context.annotation.Role;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Has a cancel or an expiry abort the calls of the HTTP clients that Boot builds. */
@AutoConfiguration
@ConditionalOnClass(name = "org.springframework.web.client.RestClient")
@ConditionalOnBooleanProperty(
        name = {"extrafun.tasks.enabled", "extrafun.tasks.cancel-http"},
        matchIfMissing = true)
@Import(StoppableHttpAutoConfiguration.OnSpring7.class)
public final class StoppableHttpAutoConfiguration {

    StoppableHttpAutoConfiguration() {}

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static HttpClientPostProcessor extrafunHttpClientPostProcessor() {
        return new HttpClientPostProcessor();
    }

    /** Imports by name what can neither be compiled nor loaded with Spring 6. */
    static final class OnSpring7 implements ImportSelector {

        @Override
        public String[] selectImports(AnnotationMetadata importer) {
            boolean hasServiceGroups = ClassUtils.isPresent(
                    "org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer",
                    OnSpring7.class.getClassLoader());
            return hasServiceGroups ? new String[] {"dev.extrafun.spring.http.HttpServiceGroups"} : new String[0];
        }
    }
}
