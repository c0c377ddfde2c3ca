package dev.extrafun.spring.internal.transaction;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.util.ClassUtils;

/** Imported by each feature that asks {@link Transactions}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = TransactionTracking.LISTENER)
public final class TransactionTracking {

    static final String LISTENER = "org.springframework.transaction.TransactionExecutionListener";

    TransactionTracking() {}

    /** Whether the application has Spring's transactions. Without them, no other class of this package can be loaded. */
    public static boolean isAvailable(ConfigurableListableBeanFactory beans) {
        return ClassUtils.isPresent(LISTENER, beans.getBeanClassLoader());
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static ManagerFinder extrafunTransactionManagerFinder(ConfigurableListableBeanFactory beans) {
        return new ManagerFinder(beans);
    }
}
