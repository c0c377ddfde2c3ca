package dev.extrafun.spring.state;

import dev.extrafun.spring.internal.ApplicationMistakes;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.LazyInitializationExcludeFilter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SearchStrategy;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Stored state. All of it backs off for a {@link StateManager} of the application's own. */
@AutoConfiguration(after = StoreAutoConfiguration.class)
@ConditionalOnBooleanProperty(name = "extrafun.state.enabled", matchIfMissing = true)
@ConditionalOnMissingBean(value = StateManager.class, search = SearchStrategy.CURRENT)
@EnableConfigurationProperties(StateProperties.class)
public final class StateAutoConfiguration {

    StateAutoConfiguration() {}

    @Bean
    PersistedBeans extrafunPersistedBeans(
            StateProperties properties, ObjectProvider<JsonCodec> codec, ConfigurableListableBeanFactory beans) {
        var registry = new StateRegistry(
                () -> beans.getBean(Store.class).snapshots(),
                // An application that stores nothing may have excluded the store's auto-configuration.
                codec.getIfAvailable(() -> JsonCodec.create(StoreSettings.DEFAULT_MAX_VALUE_SIZE)),
                properties.instance(),
                properties.onConflict(),
                ApplicationMistakes.of(beans).isStrict());
        return new PersistedBeans(registry, beans);
    }

    @Bean
    @Lazy(false)
    StateRegistry extrafunStateManager(PersistedBeans beans) {
        return beans.registry();
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static RestoringPostProcessor extrafunRestoringPostProcessor(
            ConfigurableApplicationContext context, ObjectProvider<PersistedBeans> beans) {
        return new RestoringPostProcessor(context.getBeanFactory(), beans);
    }

    /** A snapshot that cannot be restored must fail the start-up, not the first request. */
    @Bean
    static LazyInitializationExcludeFilter extrafunEagerStateBeans() {
        return LazyInitializationExcludeFilter.forBeanTypes(Storable.class, Restorable.class);
    }

    @Bean
    StateSchedule extrafunStateSchedule(
            PersistedBeans beans, StateProperties properties, ConfigurableApplicationContext context) {
        return new StateSchedule(beans, properties.interval(), context);
    }

    @Bean
    StatusSection extrafunSnapshotsSection(PersistedBeans beans) {
        return new StatusSection("snapshots", () -> SnapshotStatus.of(beans.registry()));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        StateMetrics extrafunStateMetrics(PersistedBeans beans) {
            return new StateMetrics(beans);
        }
    }
}
