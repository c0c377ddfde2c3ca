package dev.extrafun.spring.web;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** {@link Idempotent} endpoints, and problem details for our exceptions. */
@AutoConfiguration(
        afterName = {
            "org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration",
            "org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration",
            // The same two in Boot 3.5.
            "org.springframework.boot.autoconfigure.web.servlet.WebMvcAutoConfiguration",
            "org.springframework.boot.autoconfigure.validation.ValidationAutoConfiguration"
        })
@ConditionalOnWebApplication
public final class WebAutoConfiguration {

    private static final String ONCE_ENABLED = "extrafun.once.enabled";
    private static final String POST_PROCESSOR = "extrafunIdempotentPostProcessor";

    WebAutoConfiguration() {}

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    @ConditionalOnBooleanProperty(name = ONCE_ENABLED, matchIfMissing = true)
    @ConditionalOnMissingBean(name = POST_PROCESSOR, search = SearchStrategy.CURRENT)
    static MissingMvcCheck extrafunMissingMvcCheck(Environment environment) {
        return new MissingMvcCheck(environment);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(RequestMappingHandlerAdapter.class)
    // A dispatcher without such a bean uses built-in adapters, and would drop them for ours.
    @ConditionalOnBean(RequestMappingHandlerAdapter.class)
    @EnableConfigurationProperties(WebProperties.class)
    static class MvcConfiguration {

        @Bean(POST_PROCESSOR)
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        @ConditionalOnBooleanProperty(name = ONCE_ENABLED, matchIfMissing = true)
        static IdempotentPostProcessor extrafunIdempotentPostProcessor(
                Environment environment, ConfigurableListableBeanFactory beans) {
            return new IdempotentPostProcessor(environment, beans);
        }

        @Bean
        @ConditionalOnBooleanProperty(name = ONCE_ENABLED, matchIfMissing = true)
        IdempotentHandlerAdapter extrafunIdempotentHandlerAdapter(
                IdempotentPostProcessor endpoints, WebProperties properties, ApplicationContext context) {
            return new IdempotentHandlerAdapter(endpoints.routes(), properties, new ApplicationErrorHandling(context));
        }

        @Bean
        @ConditionalOnBooleanProperty(name = "extrafun.web.problem-details", matchIfMissing = true)
        ProblemDetailsFilter extrafunProblemDetailsFilter(ApplicationContext context) {
            return new ProblemDetailsFilter(new ApplicationErrorHandling(context));
        }
    }
}
