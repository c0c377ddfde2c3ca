package dev.extrafun.spring.state;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Cancels {@link dev.extrafun.lifecycle.Cancellable} beans at shutdown, whether or not state is stored. */
@AutoConfiguration
public final class LifecycleAutoConfiguration {

    LifecycleAutoConfiguration() {}

    @Bean
    BeanCancellation extrafunBeanCancellation(ConfigurableApplicationContext context) {
        return new BeanCancellation(context);
    }
}
