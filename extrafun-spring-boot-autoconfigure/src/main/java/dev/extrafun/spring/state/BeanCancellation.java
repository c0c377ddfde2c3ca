package dev.extrafun.spring.state;

import dev.extrafun.lifecycle.Cancellable;
import dev.extrafun.spring.support.ShutdownPhases;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;

/** Cancels the singletons that exist when the context closes, each before those it was built from. */
final class BeanCancellation implements SmartLifecycle {

    private final ConfigurableApplicationContext context;
    private volatile boolean running;

    BeanCancellation(ConfigurableApplicationContext context) {
        this.context = context;
    }

    @Override
    public void start() {
        running = true;
    }

    @Override
    public void stop() {
        // Staying "running" through a pause gets us called again when the context closes.
        if (!context.isClosed()) {
            return;
        }
        running = false;
        ConfigurableListableBeanFactory beans = context.getBeanFactory();
        Set<String> cancellable = Set.of(beans.getBeanNamesForType(Cancellable.class, false, false));
        List<String> newestFirst = new ArrayList<>(List.of(beans.getSingletonNames()));
        Collections.reverse(newestFirst);
        Set<Object> cancelled = Collections.newSetFromMap(new IdentityHashMap<>());
        for (String name : newestFirst) {
            try {
                Object bean = cancellable.contains(name) ? beans.getBean(name) : beans.getSingleton(name);
                if (bean instanceof Cancellable work && !(bean instanceof ScopedObject) && cancelled.add(bean)) {
                    work.cancel();
                }
            } catch (RuntimeException e) {
                LogFactory.getLog(BeanCancellation.class).warn("Cannot cancel bean '" + name + "'", e);
            }
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return ShutdownPhases.CANCELLABLE_BEANS;
    }
}
