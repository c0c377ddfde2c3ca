package dev.extrafun.spring;

import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;

/** Chooses the memory store over the application's, unless the test itself chooses one. */
final class MemoryStoreForTests implements BeanFactoryPostProcessor, EnvironmentAware {

    private static final String STORE_TYPE = "extrafun.store.type";

    @Override
    public void setEnvironment(Environment environment) {
        MutablePropertySources sources = ((ConfigurableEnvironment) environment).getPropertySources();
        // The names that spring-test gives them; this module does not depend on it.
        boolean chosenByTest = Stream.of("Inlined Test Properties", "Dynamic Test Properties")
                .map(sources::get)
                .anyMatch(source -> source != null && source.containsProperty(STORE_TYPE));
        if (!chosenByTest) {
            sources.addFirst(new MapPropertySource("extrafunMemoryStore", Map.of(STORE_TYPE, "memory")));
        }
    }

    /** Being a post-processor gets this created before any properties are bound. */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {}
}
