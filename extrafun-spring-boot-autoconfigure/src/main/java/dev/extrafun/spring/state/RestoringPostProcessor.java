package dev.extrafun.spring.state;

import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.Storable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;

/**
 * Registers, and so restores, each singleton with state. It comes before any proxy is made: advice on a whole class, such
 * as a security check, must not apply to calls from our own threads.
 */
final class RestoringPostProcessor implements BeanPostProcessor, PriorityOrdered, SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final ObjectProvider<PersistedBeans> persisted;

    RestoringPostProcessor(ConfigurableListableBeanFactory beans, ObjectProvider<PersistedBeans> persisted) {
        this.beans = beans;
        this.persisted = persisted;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (!beans.containsBeanDefinition(beanName) || bean instanceof ScopedObject) {
            return bean;
        }
        if (bean instanceof Storable<?> || bean instanceof Restorable<?>) {
            if (isSingleton(beanName)) {
                Object target = withoutProxies(bean);
                persisted
                        .getObject()
                        .register(beanName, target, StateDeclaration.of(beans, beanName, target.getClass()));
            }
        } else if (!(bean instanceof FactoryBean<?>)
                && StateDeclaration.isPlainlyAnnotated(beans, beanName, bean.getClass())) {
            throw new ConfigurationException(
                    "The bean '" + beanName + "' is @Persisted, but is neither Storable nor Restorable.",
                    "Implement both interfaces in " + bean.getClass().getName() + ", or remove the annotation.");
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        persisted.getObject().checkDeclarations();
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    private boolean isSingleton(String beanName) {
        return beans.getMergedBeanDefinition(beanName).isSingleton()
                && !(beans.containsSingleton(beanName)
                        && beans.getSingleton(beanName) instanceof FactoryBean<?> factory
                        && !factory.isSingleton());
    }

    private static Object withoutProxies(Object bean) {
        Object target = AopProxyUtils.getSingletonTarget(bean);
        return target == null ? bean : withoutProxies(target);
    }
}
