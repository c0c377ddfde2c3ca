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

/** Once the beans exist, checks what only they can show, and loads the eager values. */
final class LoaderStartup implements SmartInitializingSingleton {

    private final Map<String, AnnotatedMethod<OptionalLoader>> loaders;
    private final OptionalProperties properties;
    private final OptionalResolver resolver;
    private final ConfigurableListableBeanFactory beans;

    LoaderStartup(
            Map<String, AnnotatedMethod<OptionalLoader>> loaders,
            OptionalProperties properties,
            OptionalResolver resolver,
            ConfigurableListableBeanFactory beans) {
        this.loaders = loaders;
        this.properties = properties;
        this.resolver = resolver;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String name : beans.getBeanDefinitionNames()) {
            Object bean = beans.getSingleton(name);
            if (bean != null && !(bean instanceof FactoryBean)) {
                AnnotatedMethod.find(name, AopProxyUtils.ultimateTargetClass(bean), OptionalLoader.class)
                        .forEach(loader -> check(loader, bean));
            }
        }
        loaders.keySet().stream().filter(id -> properties.of(id).eager()).forEach(this::load);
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

    private void load(String id) {
        try {
            Object unused = resolver.lazy(id, Object.class).get();
        } catch (RuntimeException e) {
            // A source that is down for a moment should not keep the application from starting.
            LogFactory.getLog(LoaderStartup.class)
                    .warn("Could not load '" + id + "' at start-up; its first use tries again", e);
        }
    }
}
