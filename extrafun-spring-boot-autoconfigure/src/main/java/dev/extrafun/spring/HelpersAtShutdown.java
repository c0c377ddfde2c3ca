package dev.extrafun.spring;

import java.util.List;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultSingletonBeanRegistry;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;

/**
 * Lets a destroy method look up a helper that nothing has used. The helpers are lazy beans, and Spring creates no bean once
 * it has begun to destroy them.
 */
final class HelpersAtShutdown implements BeanFactoryPostProcessor, ApplicationListener<ContextClosedEvent> {

    private static final List<String> RUNNERS = List.of("extrafunTaskRunner", "extrafunOnceRunner");
    private static final List<String> OTHERS =
            List.of("extrafunOptionalResolver", "extrafunStateManager", "extrafunJsonCodec");

    private final ConfigurableApplicationContext context;

    HelpersAtShutdown(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /**
     * Spring destroys the newest bean first, and only the runners need destroying. They get the oldest places in that order
     * now, which their real callbacks take over when they are created.
     */
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        if (beans instanceof DefaultSingletonBeanRegistry singletons) {
            for (String runner : RUNNERS) {
                if (!beans.containsSingleton(runner)) {
                    singletons.registerDisposableBean(runner, () -> {});
                }
            }
        }
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        // A child context's events come here too.
        if (context.isClosed() && event.getApplicationContext().equals(context)) {
            RUNNERS.forEach(this::build);
            OTHERS.forEach(this::build);
        }
    }

    private void build(String helper) {
        try {
            if (context.containsBeanDefinition(helper)) {
                context.getBean(helper);
            }
        } catch (BeansException e) {
            // Thrown on, it would keep the event from the listener that stores state.
            LogFactory.getLog(HelpersAtShutdown.class)
                    .warn("Cannot build bean '" + helper + "', so no destroy method can look it up", e);
        }
    }
}
