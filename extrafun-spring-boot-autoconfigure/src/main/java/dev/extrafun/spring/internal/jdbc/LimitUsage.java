package dev.extrafun.spring.internal.jdbc;

import dev.extrafun.spring.internal.FrameworkClasses;
import dev.extrafun.spring.internal.jdbc.ClassReferences.Reference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Finds out whether an application uses limits at all. That must be known before its {@code DataSource} is handed out, and
 * so before most beans exist. It reads the classes of the beans, and follows their calls through the application's code.
 */
final class LimitUsage {

    private final @Nullable ClassLoader loader;

    /** Calls are followed only into these, or every library would be read. */
    private final Set<String> packagePrefixes = new HashSet<>();

    private final Map<String, Optional<ClassReferences>> classes = new HashMap<>();
    private final Set<Reference> seen = new HashSet<>();
    private final Deque<Reference> toRead = new ArrayDeque<>();

    private LimitUsage(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    static boolean isFoundIn(ConfigurableListableBeanFactory beans, Environment environment) {
        return isConfigured(Binder.get(environment)) || new LimitUsage(beans.getBeanClassLoader()).isInCodeOf(beans);
    }

    /** A named executor limits its {@code @Async} methods, and a loader may have a limit, without any mention in code. */
    private static boolean isConfigured(Binder properties) {
        return !keysUnder("extrafun.tasks.executors", properties).isEmpty()
                || keysUnder("extrafun.optionals.loaders", properties).stream()
                        .anyMatch(key -> key.endsWith(".timeout"));
    }

    private static Set<String> keysUnder(String prefix, Binder properties) {
        return properties
                .bind(prefix, Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of)
                .keySet();
    }

    private boolean isInCodeOf(ConfigurableListableBeanFactory beans) {
        if (AutoConfigurationPackages.has(beans)) {
            // For com.acme.shop that is com.acme, which takes in the company's own libraries.
            AutoConfigurationPackages.get(beans)
                    .forEach(name -> packagePrefixes.add(name.replaceFirst("^([^.]+\\.[^.]+)\\..*", "$1") + "."));
        }
        beans.getBeanNamesIterator().forEachRemaining(name -> addBeanClass(typeOf(name, beans)));
        for (Reference next = toRead.poll(); next != null; next = toRead.poll()) {
            for (Reference reference : referencesFrom(next)) {
                if (reference.isLimit()) {
                    return true;
                }
                if ((reference.isAnnotation() || isInApplication(reference.className())) && seen.add(reference)) {
                    toRead.add(reference);
                }
            }
        }
        return false;
    }

    private static @Nullable Class<?> typeOf(String name, ConfigurableListableBeanFactory beans) {
        try {
            return beans.getType(name, false);
        } catch (BeansException reportedWhenTheBeanIsCreated) {
            return null;
        }
    }

    private void addBeanClass(@Nullable Class<?> type) {
        if (type == null || FrameworkClasses.contains(type)) {
            return;
        }
        Reference whole = Reference.toClass(type.getName());
        if (seen.add(whole)) {
            toRead.add(whole);
            packagePrefixes.add(type.getPackageName().isEmpty() ? "" : type.getPackageName() + ".");
            addBeanClass(type.getSuperclass());
            for (Class<?> implemented : type.getInterfaces()) {
                addBeanClass(implemented);
            }
        }
    }

    private boolean isInApplication(String className) {
        return packagePrefixes.stream()
                .anyMatch(prefix -> prefix.isEmpty() ? !className.contains(".") : className.startsWith(prefix));
    }

    private Set<Reference> referencesFrom(Reference origin) {
        return classes.computeIfAbsent(origin.className(), this::read)
                .map(references -> references.from(origin))
                .orElseGet(Set::of);
    }

    private Optional<ClassReferences> read(String className) {
        try {
            Class<?> type = ClassUtils.forName(className, loader);
            return FrameworkClasses.contains(type) ? Optional.empty() : ClassReferences.of(type);
        } catch (ClassNotFoundException | LinkageError neverRuns) {
            return Optional.empty();
        }
    }
}
