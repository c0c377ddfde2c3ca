package dev.extrafun.spring.lazy;

import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.AnnotatedMethod;
import java.util.Map;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** Once the beans exist, checks what only they can show, and loads the eager values. */
final class LoaderStartup implements SmartInitializingSingleton {

    private final Map<String, AnnotatedMethod<OptionalLoader>> loaders;
    private final ConfigurableApplicationContext context;

    LoaderStartup(Map<String, AnnotatedMethod<OptionalLoader>> loaders, ConfigurableApplicationContext context) {
        this.loaders = loaders;
        this.context = context;
    }

    @Override
    public void afterSingletonsInstantiated() {
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        for (String name : beans.getBeanDefinitionNames()) {
            Object bean = beans.getSingleton(name);
            if (bean != null && !(bean instanceof FactoryBean)) {
                for (var loader :
                        AnnotatedMethod.find(name, AopProxyUtils.ultimateTargetClass(bean), OptionalLoader.class)) {
                    check(loader, bean);
                }
            }
        }
        var properties = new LoaderPropertyLookup(
                loaders.keySet(), beans.getBean(OptionalProperties.class), context.getEnvironment());
        for (String id : loaders.keySet()) {
            if (properties.of(id).eager()) {
                load(beans.getBean(OptionalResolver.class), id);
            }
        }
    }

    private void check(AnnotatedMethod<OptionalLoader> loader, Object bean) {
        if (!loaders.containsKey(loader.annotation().value())) {
            throw loader.mistake(
                    "the bean's declared type does not show this method",
                    "Declare the @Bean method's return type as "
                            + loader.beanClass().getSimpleName() + ".");
        }
        ResolverFactory.invocable(loader, bean);
    }

    private static void load(OptionalResolver resolver, String id) {
        try {
            Object unused = resolver.lazy(id, Object.class).get();
        } catch (RuntimeException e) {
            // A source that is down for a moment should not keep the application from starting.
            LogFactory.getLog(LoaderStartup.class)
                    .warn("Could not load '" + id + "' at start-up; its first use tries again", e);
        }
    }
}
