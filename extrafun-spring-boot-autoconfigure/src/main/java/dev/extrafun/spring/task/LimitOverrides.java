package dev.extrafun.spring.task;

import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.task.WithTimeout;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** The entries of {@code extrafun.tasks.limits}, which replace the limits that annotations give. */
final class LimitOverrides {

    /** Stands for the value {@code off}. */
    static final Duration OFF = ChronoUnit.FOREVER.getDuration();

    private static final String PREFIX = TaskProperties.PREFIX + ".limits.";
    private static final String ALL = "all";

    private final Map<String, Duration> limits = new HashMap<>();

    /** The names that no method has matched yet, each with its spelling in the properties. */
    private final Map<String, String> unmatched = new ConcurrentHashMap<>();

    private final Set<String> timedMethods = ConcurrentHashMap.newKeySet();

    LimitOverrides(Map<String, String> properties) {
        properties.forEach((name, value) -> {
            limits.putIfAbsent(RelaxedNames.uniform(name), parse(name, value.strip()));
            unmatched.put(RelaxedNames.uniform(name), name);
        });
        unmatched.remove(ALL);
    }

    private static Duration parse(String name, String value) {
        // YAML reads a bare off as a boolean.
        if (value.equalsIgnoreCase("off") || value.equalsIgnoreCase("false")) {
            return OFF;
        }
        Duration limit;
        try {
            limit = DurationStyle.detectAndParse(value);
        } catch (IllegalArgumentException notADuration) {
            limit = Duration.ZERO;
        }
        requireProperty(
                // Boot would read a bare 5 as milliseconds, which nobody means.
                limit.compareTo(Duration.ZERO) > 0 && !Character.isDigit(value.charAt(value.length() - 1)),
                PREFIX + name,
                "'" + value + "'",
                "a duration above zero with its unit, such as 500ms or 5s, or to off");
        return limit;
    }

    /** The most specific entry for {@code method}: its own, its class's, or the one for all. Null if there is none. */
    @Nullable
    Duration of(AnnotatedMethod<WithTimeout> method) {
        if (limits.isEmpty()) {
            return null;
        }
        List<String> names = namesOf(method);
        names.forEach(unmatched::remove);
        timedMethods.add(method.shortName());
        return names.stream()
                .map(limits::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static List<String> namesOf(AnnotatedMethod<WithTimeout> method) {
        List<String> classNames = Stream.of(method.beanClass(), method.method().getDeclaringClass())
                .flatMap(type -> Stream.of(type.getName(), ClassUtils.getShortName(type), type.getSimpleName()))
                .toList();
        List<String> names = new ArrayList<>();
        classNames.forEach(
                className -> names.add(className + "." + method.method().getName()));
        names.addAll(classNames);
        names.add(ALL);
        return names.stream().map(RelaxedNames::uniform).toList();
    }

    /** Call this when all beans have been seen. */
    void refuseUnknownNames(ConfigurableListableBeanFactory beans) {
        if (!unmatched.isEmpty() && AutoConfigurationPackages.has(beans)) {
            matchClassesWithoutBeans(AutoConfigurationPackages.get(beans), beans.getBeanClassLoader());
        }
        for (String name : new TreeSet<>(unmatched.values())) {
            throw new ConfigurationException(
                    "The property " + PREFIX + name + " names no class or method that has @WithTimeout.",
                    "Name a class, a method as Class.method, or " + ALL + ". The timed methods are "
                            + new TreeSet<>(timedMethods) + ".");
        }
    }

    /** A test slice or a profile leaves beans out, and their entries are no mistake. */
    private void matchClassesWithoutBeans(List<String> packages, @Nullable ClassLoader loader) {
        var scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.setResourceLoader(new DefaultResourceLoader(loader));
        Set<String> named = new TreeSet<>();
        // The filter accepts nothing, since the scanner would then drop the classes whose conditions do not hold.
        scanner.addIncludeFilter((reader, factory) -> {
            String className = reader.getClassMetadata().getClassName();
            String simpleName = RelaxedNames.uniform(StringUtils.unqualify(ClassUtils.getShortName(className)));
            if (unmatched.keySet().stream().anyMatch(name -> name.contains(simpleName))) {
                named.add(className);
            }
            return false;
        });
        packages.forEach(scanner::findCandidateComponents);
        for (String className : named) {
            try {
                AnnotatedMethod.find(className, ClassUtils.forName(className, loader), WithTimeout.class)
                        .forEach(this::of);
            } catch (ClassNotFoundException | LinkageError | ConfigurationException unusable) {
                // It cannot be a timed bean under any profile.
            }
        }
    }
}
