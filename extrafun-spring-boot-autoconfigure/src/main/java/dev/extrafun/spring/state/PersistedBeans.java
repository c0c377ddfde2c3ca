package dev.extrafun.spring.state;

import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.StateManager;
import dev.extrafun.state.StateRegistry;
import dev.extrafun.state.Storable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Knows which bean owns which state, including the lazy beans that do not exist yet. */
final class PersistedBeans {

    private static final Log LOG = LogFactory.getLog(StateManager.class);

    private final StateRegistry registry;
    private final ConfigurableListableBeanFactory beans;
    private final Map<String, String> beanNamesByState = new ConcurrentHashMap<>();
    private final Map<String, Object> targetsByBeanName = new ConcurrentHashMap<>();
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final Set<String> withoutSnapshot = ConcurrentHashMap.newKeySet();
    private final List<Consumer<String>> listeners = new CopyOnWriteArrayList<>();
    private volatile boolean allDeclared;

    PersistedBeans(StateRegistry registry, ConfigurableListableBeanFactory beans) {
        this.registry = registry;
        this.beans = beans;
    }

    StateRegistry registry() {
        return registry;
    }

    boolean isEmpty() {
        return targetsByBeanName.isEmpty();
    }

    /** Tells the listener the name of each state, present and future, at least once. */
    void forEachState(Consumer<String> listener) {
        listeners.add(listener);
        registry.status().forEach(state -> listener.accept(state.name()));
    }

    @SuppressWarnings("ReferenceEquality") // One object may be published under several bean names.
    void register(String beanName, Object target, StateDeclaration declaration) {
        seen.add(beanName);
        if (targetsByBeanName.values().stream().anyMatch(known -> known == target)) {
            return;
        }
        String name = declaration.name();
        claim(name, beanName);
        // Spring makes a singleton again if its creation failed at a later step.
        registry.unregister(name);
        if (!registry.register(name, declaration.version(), target, declaration.beanType())) {
            withoutSnapshot.add(beanName);
        }
        targetsByBeanName.put(beanName, target);
        listeners.forEach(listener -> listener.accept(name));
        if (allDeclared) {
            warnOfRenames();
        }
    }

    /** Checks the beans that start-up has not created, once it has created all others. */
    void checkDeclarations() {
        Set<String> beanNames = new LinkedHashSet<>(List.of(beans.getBeanNamesForType(Storable.class, true, false)));
        beanNames.addAll(List.of(beans.getBeanNamesForType(Restorable.class, true, false)));
        for (String beanName : beanNames) {
            Class<?> type = beans.getType(beanName, false);
            if (type == null || seen.contains(beanName) || ScopedObject.class.isAssignableFrom(type)) {
                continue;
            }
            Object existing = beans.getSingleton(beanName);
            if (existing instanceof Storable<?> || existing instanceof Restorable<?>) {
                LOG.warn("The bean '" + beanName + "' is neither restored nor stored, because it was registered as a"
                        + " finished object or created before Spring's post-processors. Define it with @Bean or"
                        + " @Component, and let a post-processor reach it through an ObjectProvider.");
                continue;
            }
            if (!beans.containsBeanDefinition(beanName)) {
                continue;
            }
            StateDeclaration declaration = StateDeclaration.of(beans, beanName, type);
            if (beans.getMergedBeanDefinition(beanName).isSingleton()) {
                claim(declaration.name(), beanName);
            } else if (declaration.annotated()) {
                throw new ConfigurationException(
                        "The bean '" + beanName + "' is @Persisted, but is not a singleton.",
                        "Keep the state in a singleton bean, or remove the annotation.");
            }
        }
        allDeclared = true;
        warnOfRenames();
    }

    private void claim(String name, String beanName) {
        String owner = beanNamesByState.putIfAbsent(name, beanName);
        if (owner != null && !owner.equals(beanName)) {
            throw new ConfigurationException(
                    "The beans '" + owner + "' and '" + beanName + "' have the same state name '" + name + "'.",
                    "Give each its own name with @Persisted(name = ...), on its class or its @Bean method.");
        }
    }

    private void warnOfRenames() {
        Set<String> fresh = new TreeSet<>(withoutSnapshot);
        if (fresh.isEmpty()) {
            return;
        }
        withoutSnapshot.removeAll(fresh);
        List<String> unclaimed = registry.unclaimed(beanNamesByState.keySet());
        if (!unclaimed.isEmpty()) {
            LOG.warn("The beans " + fresh + " found no snapshot, while no bean claims the snapshots " + unclaimed
                    + ". If a bean was renamed, give it its old name with @Persisted(name = ...).");
        }
    }
}
