package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.spring.internal.ApplicationMistakes;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Decides which {@code DataSource} beans get the proxy through which a stop cancels the executing statement. */
public final class StatementCancellation implements SmartInstantiationAwareBeanPostProcessor {

    private static final String PROPERTY = "extrafun.tasks.cancel-jdbc";
    private static final boolean SPRING_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.DelegatingDataSource", StatementCancellation.class.getClassLoader());

    private final ConfigurableListableBeanFactory beans;
    private final @Nullable Boolean setting;
    private final SingletonSupplier<Boolean> usesLimits;
    private final Set<String> wrappedEarly = ConcurrentHashMap.newKeySet();

    /** Follows {@code extrafun.tasks.cancel-jdbc}. */
    public StatementCancellation(Environment environment, ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.setting = Binder.get(environment).bind(PROPERTY, Boolean.class).orElse(null);
        this.usesLimits = SingletonSupplier.of(() -> LimitUsage.isFoundIn(beans, environment));
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        if (!(bean instanceof DataSource dataSource)) {
            return bean;
        }
        wrappedEarly.add(beanName);
        return wrap(dataSource, beanName);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        return bean instanceof DataSource dataSource && !wrappedEarly.remove(beanName)
                ? wrap(dataSource, beanName)
                : bean;
    }

    private Object wrap(DataSource dataSource, String beanName) {
        if (Boolean.FALSE.equals(setting) || isCovered(dataSource) || (setting == null && !usesLimits.obtain())) {
            return dataSource;
        }
        CancelMode mode = setting == null ? CancelMode.EXECUTING_STATEMENT : CancelMode.ALSO_LATER_STATEMENTS;
        Object subclassed = DataSourceProxy.asSubclass(dataSource, mode);
        if (subclassed != null) {
            return subclassed;
        }
        if (setting != null || isDeclaredAsInterface(beanName)) {
            return DataSourceProxy.byInterfaces(dataSource, mode);
        }
        // A proxy of another class would fail whoever injects this bean by its declared class.
        ApplicationMistakes.of(beans)
                .report(
                        "A limit cannot cancel the statements of the DataSource '" + beanName + "', because its class "
                                + dataSource.getClass().getName() + " is final or has final methods.",
                        "Declare the bean's type as DataSource, or set " + PROPERTY + " to false.");
        return dataSource;
    }

    /** Whether the connections come from another bean, which has the proxy. */
    private static boolean isCovered(@Nullable DataSource dataSource) {
        return dataSource instanceof WrappedDataSource
                || dataSource instanceof ScopedObject
                || (SPRING_JDBC
                        && dataSource instanceof DelegatingDataSource delegating
                        && isCovered(delegating.getTargetDataSource()));
    }

    private boolean isDeclaredAsInterface(String beanName) {
        if (!beans.containsBeanDefinition(beanName)
                || beans.isFactoryBean(beanName)
                || !(beans.getMergedBeanDefinition(beanName) instanceof RootBeanDefinition definition)) {
            return true;
        }
        Method factoryMethod = definition.getResolvedFactoryMethod();
        return factoryMethod != null
                ? factoryMethod.getReturnType().isInterface()
                : definition.hasBeanClass() && definition.getBeanClass().isInterface();
    }
}
