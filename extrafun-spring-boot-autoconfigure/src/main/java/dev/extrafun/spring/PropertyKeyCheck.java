package dev.extrafun.spring;

import dev.extrafun.spring.support.ConfigurationException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/**
 * Refuses an {@code extrafun.*} key that nothing reads, since a misspelt limit would silently be no limit. As in Boot's own
 * check, environment variables and system properties are left alone: platforms invent names there.
 */
final class PropertyKeyCheck implements BeanFactoryPostProcessor, SmartInitializingSingleton {

    private static final String ROOT = "extrafun";
    private static final ConfigurationPropertyName ROOT_NAME = ConfigurationPropertyName.of(ROOT);
    private static final List<String> SECTIONS = List.of("once", "optionals", "state", "store", "tasks");

    private final Environment environment;
    private final List<Runnable> bindings = new ArrayList<>();

    PropertyKeyCheck(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        Map<String, Class<?>> sections = new HashMap<>();
        for (String bean : beans.getBeanDefinitionNames()) {
            // Boot names these beans "<prefix>-<class>".
            Class<?> type = bean.startsWith(ROOT + ".") && bean.contains("-") ? beans.getType(bean, false) : null;
            if (type != null && type.isRecord()) {
                sections.put(bean.substring(ROOT.length() + 1, bean.lastIndexOf('-')), type);
                bindings.add(() -> beans.getBean(bean));
            }
        }
        var isChecked = new UnboundElementsSourceFilter();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource keys && isChecked.apply(source)) {
                keys.stream().filter(ROOT_NAME::isAncestorOf).forEach(key -> check(key, sections));
            }
        }
    }

    /** Under lazy initialization a bad value would otherwise wait for the first call. */
    @Override
    public void afterSingletonsInstantiated() {
        bindings.forEach(Runnable::run);
    }

    private static void check(ConfigurationPropertyName key, Map<String, Class<?>> sections) {
        String section = key.getElement(1, Form.UNIFORM);
        if (!SECTIONS.contains(section)) {
            throw unknown(key, 1, SECTIONS);
        }
        // A feature that is switched off has no properties bean, and its keys do not matter.
        Class<?> type = sections.get(section);
        if (type != null) {
            check(key, 2, ResolvableType.forClass(type));
        }
    }

    private static void check(ConfigurationPropertyName key, int depth, ResolvableType type) {
        if (depth == key.getNumberOfElements()) {
            return;
        }
        if (Map.class.isAssignableFrom(type.toClass())) {
            check(key, depth + 1, type.asMap().getGeneric(1));
            return;
        }
        RecordComponent[] components =
                type.toClass().isRecord() ? type.toClass().getRecordComponents() : new RecordComponent[0];
        for (RecordComponent component : components) {
            if (component.getName().equalsIgnoreCase(key.getElement(depth, Form.UNIFORM))) {
                check(key, depth + 1, ResolvableType.forType(component.getGenericType()));
                return;
            }
        }
        throw unknown(
                key,
                depth,
                Arrays.stream(components).map(PropertyKeyCheck::dashed).sorted().toList());
    }

    private static String dashed(RecordComponent component) {
        return component.getName().replaceAll("(?=\\p{Upper})", "-").toLowerCase(Locale.ROOT);
    }

    private static ConfigurationException unknown(ConfigurationPropertyName key, int depth, List<String> known) {
        ConfigurationPropertyName parent = key.chop(depth);
        return new ConfigurationException(
                "There is no property " + key + ".",
                known.isEmpty()
                        ? "Give " + parent + " a single value."
                        : "Remove it or correct its name. Under " + parent + " there are: " + String.join(", ", known)
                                + ".");
    }
}
