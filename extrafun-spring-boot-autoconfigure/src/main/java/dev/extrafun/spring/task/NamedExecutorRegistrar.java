package dev.extrafun.spring.task;

import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.task.TaskRunner;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Registers two beans for each named executor. Neither is a default candidate, so injection by type finds what it found
 * without them.
 */
final class NamedExecutorRegistrar implements ImportBeanDefinitionRegistrar {

    private static final String EXECUTORS = TaskProperties.PREFIX + ".executors";

    private final Environment environment;

    NamedExecutorRegistrar(Environment environment) {
        this.environment = environment;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        Set<String> spellings = Binder.get(environment)
                .bind(EXECUTORS, Bindable.mapOf(String.class, TaskProperties.Executor.class))
                .orElseGet(Map::of)
                .keySet();
        Map<String, String> names = RelaxedNames.preferredSpellings(spellings);
        for (String name : names.values()) {
            if (name.equals(TaskRunners.DEFAULT) || name.equals("extrafun")) {
                throw new ConfigurationException(
                        "The name in " + EXECUTORS + "." + name + " belongs to the default runner.",
                        "Choose another name, or put the settings directly under " + TaskProperties.PREFIX + ".");
            }
            registerIfAbsent(registry, TaskRunners.beanNameOf(name), runner(name));
            registerIfAbsent(registry, name + "Executor", asyncExecutor(name));
        }
        for (String spelling : spellings) {
            String name = Objects.requireNonNull(names.get(RelaxedNames.uniform(spelling)));
            if (!spelling.equals(name)) {
                // Code may use any spelling that the properties use. A qualifier also matches an alias.
                aliasIfFree(registry, TaskRunners.beanNameOf(name), spelling);
                aliasIfFree(registry, TaskRunners.beanNameOf(name), TaskRunners.beanNameOf(spelling));
                aliasIfFree(registry, name + "Executor", spelling + "Executor");
            }
        }
    }

    private static void aliasIfFree(BeanDefinitionRegistry registry, String beanName, String alias) {
        if (!registry.isBeanNameInUse(alias)) {
            registry.registerAlias(beanName, alias);
        }
    }

    private static RootBeanDefinition runner(String name) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(TaskRunner.class);
        definition.setFactoryBeanName(TaskRunners.BEAN_NAME);
        definition.setFactoryMethodName("createNamed");
        definition.getConstructorArgumentValues().addIndexedArgumentValue(0, name);
        definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, name));
        return definition;
    }

    private static RootBeanDefinition asyncExecutor(String name) {
        RootBeanDefinition definition = new RootBeanDefinition(RunnerAsyncExecutor.class);
        definition
                .getConstructorArgumentValues()
                .addIndexedArgumentValue(0, new RuntimeBeanReference(TaskRunners.beanNameOf(name)));
        return definition;
    }

    private static void registerIfAbsent(BeanDefinitionRegistry registry, String name, RootBeanDefinition definition) {
        if (!registry.containsBeanDefinition(name)) {
            definition.setDefaultCandidate(false);
            registry.registerBeanDefinition(name, definition);
        }
    }
}
