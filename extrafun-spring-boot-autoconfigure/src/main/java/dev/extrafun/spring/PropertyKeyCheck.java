package dev.extrafun.spring;

import dev.extrafun.spring.internal.ApplicationMistakes;
import dev.extrafun.spring.support.ConfigurationException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;

/**
 * Refuses an {@code extrafun.*} key that nothing reads, since a misspelt limit would silently be no limit. As in Boot's own
 * check, environment variables and system properties are left alone: platforms invent names there.
 */
final class PropertyKeyCheck implements BeanFactoryPostProcessor {

    private static final String ROOT = "extrafun";
    private static final ConfigurationPropertyName ROOT_NAME = ConfigurationPropertyName.of(ROOT);
    private static final String STRICT = "strict";
    private static final List<String> SECTIONS = List.of("once", "optionals", "state", "store", "tasks", "web");

    private final Environment environment;
    private final Map<String, String> beanNamesBySection = new HashMap<>();
    private final ConfigurableListableBeanFactory beans;

    PropertyKeyCheck(Environment environment, ConfigurableListableBeanFactory beans) {
        this.environment = environment;
        this.beans = beans;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory same) {
        checkStrict();
        for (String bean : beans.getBeanDefinitionNames()) {
            // Boot names these beans "<prefix>-<class>".
            int endOfPrefix = bean.indexOf("-dev.extrafun.spring.");
            if (endOfPrefix > 0 && bean.startsWith(ROOT + ".")) {
                beanNamesBySection.put(bean.substring(ROOT.length() + 1, endOfPrefix), bean);
                // Binding is what checks the values, so it must not wait even under lazy initialization.
                beans.getBeanDefinition(bean).setLazyInit(false);
            }
        }
        var isChecked = new UnboundElementsSourceFilter();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource keys && isChecked.apply(source)) {
                for (ConfigurationPropertyName key : keys) {
                    if (ROOT_NAME.isAncestorOf(key)) {
                        check(key);
                    }
                }
            }
        }
    }

    private void checkStrict() {
        try {
            ApplicationMistakes.of(beans);
        } catch (ConversionException notABoolean) {
            String property = ApplicationMistakes.STRICT;
            ConfigurationException.requireProperty(false, property, environment.getProperty(property), "true or false");
        }
    }

    private void check(ConfigurationPropertyName key) {
        String section = key.getElement(1, Form.UNIFORM);
        if (section.equals(STRICT)) {
            check(key, 2, ResolvableType.forClass(boolean.class));
            return;
        }
        if (!SECTIONS.contains(section)) {
            throw unknown(
                    key,
                    1,
                    Stream.concat(SECTIONS.stream(), Stream.of(STRICT)).sorted().toList());
        }
        // A feature that is switched off has no properties bean, and its keys do not matter.
        String bean = beanNamesBySection.get(section);
        if (bean != null) {
            check(key, 2, ResolvableType.forClass(beans.getType(bean, false)));
        }
    }

    private static void check(ConfigurationPropertyName key, int depth, ResolvableType type) {
        if (depth == key.getNumberOfElements()) {
            return;
        }
        if (Map.class.isAssignableFrom(type.toClass())) {
            ResolvableType values = type.asMap().getGeneric(1);
            // In a map of plain values, the whole rest of the name is the entry's key.
            if (values.toClass().isRecord()) {
                check(key, depth + 1, values);
            }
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
