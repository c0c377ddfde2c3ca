package dev.extrafun.spring.store;

import dev.extrafun.store.JacksonModules;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/**
 * The {@link Store} and the {@link JsonCodec}. The store is a lazy bean: take it from an {@code ObjectProvider} once a
 * feature is known to need it, since creating it fails on a cloud platform where no type is chosen.
 */
@AutoConfiguration
@EnableConfigurationProperties(StoreProperties.class)
public final class StoreAutoConfiguration {

    StoreAutoConfiguration() {}

    @Bean(StoreFactory.STORE_BEAN)
    @Lazy
    @ConditionalOnMissingBean
    Store extrafunStore(StoreProperties properties, ConfigurableApplicationContext context) {
        return new StoreFactory(properties, context).create();
    }

    @Bean
    @Lazy(false)
    @ConditionalOnMissingBean
    JsonCodec extrafunJsonCodec(StoreProperties properties, ObjectProvider<JacksonModules> modules) {
        return JsonCodec.create(
                properties.maxValueSize().toBytes(),
                modules.orderedStream().reduce(JacksonModules.of(), JacksonModules::and));
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static OwnPoolPostProcessor extrafunOwnPoolPostProcessor(BeanFactory beans) {
        return new OwnPoolPostProcessor(beans);
    }

    @Bean
    SmartInitializingSingleton extrafunStoreCheck(ConfigurableApplicationContext context) {
        return () -> {
            if (Binder.get(context.getEnvironment())
                    .bind("extrafun.store.type", String.class)
                    .isBound()) {
                new StoreFactory(context.getBean(StoreProperties.class), context).checkChosenStore();
            }
        };
    }
}
