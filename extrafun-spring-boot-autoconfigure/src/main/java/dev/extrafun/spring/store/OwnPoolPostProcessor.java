package dev.extrafun.spring.store;

import dev.extrafun.spring.support.ShutdownPhases;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.internal.Routable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.PriorityOrdered;

/** Gives each {@link JdbcStore} bean, the application's own too, a {@link DatabaseRouter} that closes with that bean. */
final class OwnPoolPostProcessor implements DestructionAwareBeanPostProcessor, PriorityOrdered, SmartLifecycle {

    private final BeanFactory beans;
    private final Map<JdbcStore, DatabaseRouter> routers = new ConcurrentHashMap<>();
    private volatile boolean running;

    OwnPoolPostProcessor(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JdbcStore store && !routers.containsKey(store)) {
            Routable routable = (Routable) store.claims();
            DatabaseRouter router = new DatabaseRouter(
                    routable.dataSource(),
                    beans.getBean(StoreProperties.class).jdbc().ownPool(),
                    DatabaseRouter.IDLE_TIME);
            routers.put(store, router);
            routable.routeBy(router::current);
        }
        return bean;
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return bean instanceof JdbcStore;
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String name) {
        DatabaseRouter router = bean instanceof JdbcStore store ? routers.remove(store) : null;
        if (router != null) {
            router.close();
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public void start() {
        running = true;
    }

    /** A process with an open socket cannot be checkpointed, and a paused test context should hold no connection. */
    @Override
    public void stop() {
        running = false;
        routers.values().forEach(DatabaseRouter::closeUnused);
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return ShutdownPhases.FINAL_STORE - 1;
    }
}
