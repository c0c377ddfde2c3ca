package dev.extrafun.spring.once;

import dev.extrafun.once.OnceCounts;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.internal.ApplicationMistakes;
import dev.extrafun.spring.internal.TraceEvents;
import dev.extrafun.spring.internal.transaction.TransactionTracking;
import dev.extrafun.spring.internal.transaction.Transactions;
import dev.extrafun.spring.support.StatusSection;
import dev.extrafun.store.JsonCodec;
import dev.extrafun.store.Store;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.NamedBeanHolder;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.core.env.Environment;

/** {@code @Once} and the {@link OnceRunner}. */
@AutoConfiguration
@ConditionalOnBooleanProperty(name = "extrafun.once.enabled", matchIfMissing = true)
@EnableConfigurationProperties(OnceProperties.class)
@Import(TransactionTracking.class)
public final class OnceAutoConfiguration {

    private static final String RUNNER = "extrafunOnceRunner";

    OnceAutoConfiguration() {}

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static OncePostProcessor extrafunOncePostProcessor(Environment environment) {
        return new OncePostProcessor(environment);
    }

    @Bean(RUNNER)
    @Lazy(false)
    @ConditionalOnMissingBean
    OnceRunner extrafunOnceRunner(
            OnceProperties properties, ObjectProvider<JsonCodec> codec, ConfigurableListableBeanFactory beans) {
        OnceRunner.Builder runner = OnceRunner.builder()
                .maxWait(properties.maxWait())
                .lease(properties.lease())
                .maxKeys(properties.maxKeys())
                .store(() -> storeOf(beans))
                .strict(ApplicationMistakes.of(beans).isStrict())
                .recordCounts(StatusSection.hasReaders());
        codec.ifAvailable(runner::codec);
        TraceEvents traces = TraceEvents.of(beans);
        if (traces != null) {
            runner.onReplay(traces::replayed);
        }
        if (TransactionTracking.isAvailable(beans)) {
            followTransactions(runner);
        }
        return runner.build();
    }

    @SuppressWarnings("NullAway") // It does not see that the supplier may give null.
    private static void followTransactions(OnceRunner.Builder runner) {
        runner.transactions(Transactions::current);
    }

    /** Called when a durable operation first needs the store. */
    private static Store storeOf(ConfigurableListableBeanFactory beans) {
        NamedBeanHolder<Store> store = beans.resolveNamedBean(Store.class);
        // The runner then closes before the store's connections do.
        beans.registerDependentBean(store.getBeanName(), RUNNER);
        return store.getBeanInstance();
    }

    @Bean
    OnceLifecycle extrafunOnceLifecycle(ConfigurableListableBeanFactory beans) {
        return new OnceLifecycle(beans);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.actuate.endpoint.annotation.Endpoint")
    static class StatusConfiguration {

        private static final int MAX_SHOWN = 1_000;

        @Bean
        StatusSection extrafunOnceSection(OnceRunner runner) {
            return new StatusSection("once", () -> {
                Map<String, Object> shown = new LinkedHashMap<>();
                runner.operations().stream()
                        .limit(MAX_SHOWN)
                        .forEach(operation -> shown.put(operation.name(), describe(operation)));
                return shown;
            });
        }

        private static Map<String, Long> describe(OnceOperation<?> operation) {
            OnceCounts counts = operation.counts();
            Map<String, Long> shown = new LinkedHashMap<>();
            shown.put("runs", counts.runs());
            shown.put("replays", counts.replays());
            shown.put("waits", counts.waits());
            shown.put("mismatches", counts.mismatches());
            return shown;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        OnceMetrics extrafunOnceMetrics(OnceRunner runner) {
            return new OnceMetrics(runner);
        }
    }
}
