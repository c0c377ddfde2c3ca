package dev.extrafun.spring.internal.transaction;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionTemplate;

/** Finds the application's transaction managers: those that are beans, and those that only a bean knows of. */
final class ManagerFinder implements BeanPostProcessor, SmartInitializingSingleton, PriorityOrdered {

    private final ConfigurableListableBeanFactory beans;

    ManagerFinder(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Early, because Spring builds the transaction advice while it is still registering post-processors. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        inspect(bean);
        return bean;
    }

    /** No post-processor of this context sees a ready-made singleton, or a bean of a parent context. */
    @Override
    public void afterSingletonsInstantiated() {
        for (Object factory = beans;
                factory instanceof ConfigurableListableBeanFactory level;
                factory = level.getParentBeanFactory()) {
            for (String name : level.getSingletonNames()) {
                Object singleton = level.getSingleton(name);
                if (singleton != null) {
                    inspect(singleton);
                }
            }
        }
    }

    private static void inspect(Object bean) {
        if (bean instanceof TransactionAspectSupport advice) {
            ManagerListener.addTo(advice.getTransactionManager());
            RollbackOnStop.addTo(advice);
        } else if (bean instanceof TransactionTemplate template) {
            // Through the getter, a mocked template would count this as an interaction.
            ManagerListener.addTo(new DirectFieldAccessor(template).getPropertyValue("transactionManager"));
        } else {
            ManagerListener.addTo(bean);
        }
    }
}
