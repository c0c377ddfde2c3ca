package dev.extrafun.spring.lazy;

import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.AnnotatedMethod;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Finds loaders on the beans' declared types, before any bean exists, so that their values can be injected anywhere. */
final class LoaderMethods implements BeanFactoryPostProcessor {

    private final Map<String, AnnotatedMethod<OptionalLoader>> byId = new TreeMap<>();

    Map<String, AnnotatedMethod<OptionalLoader>> byId() {
        return byId;
    }

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        for (String name : beans.getBeanDefinitionNames()) {
            // A scoped bean is reached through its proxy, which has the plain name.
            boolean skipped = ScopedProxyUtils.isScopedTarget(name)
                    || beans.getBeanDefinition(name).isAbstract();
            Class<?> type = skipped ? null : beans.getType(name, false);
            if (type != null) {
                AnnotatedMethod.find(name, type, OptionalLoader.class).forEach(this::add);
            }
        }
        byId.forEach((id, loader) -> {
            String name = id + "LazyOptional";
            if (loader.method().getParameterCount() == 0 && !beans.containsBeanDefinition(name)) {
                ((BeanDefinitionRegistry) beans).registerBeanDefinition(name, definition(id, loader));
            }
        });
    }

    private void add(AnnotatedMethod<OptionalLoader> loader) {
        String id = loader.annotation().value();
        Class<?> type = loader.returnType().toClass();
        if (id.isBlank()) {
            throw loader.mistake("its id is blank", "Give it an id, as in @OptionalLoader(\"rates\").");
        }
        if (type == void.class || CompletionStage.class.isAssignableFrom(type) || Future.class.isAssignableFrom(type)) {
            throw loader.mistake(
                    "it returns " + type.getSimpleName() + " instead of the value",
                    "Return the value itself. To load on a worker, set " + OptionalProperties.keyOf(id) + ".timeout.");
        }
        if (loader.method().getParameterCount() > 1) {
            throw loader.mistake(
                    "it has more than one parameter", "Combine the parameters into one key, such as a record.");
        }
        AnnotatedMethod<OptionalLoader> other = byId.putIfAbsent(id, loader);
        if (other != null) {
            throw loader.mistake(
                    "the id '" + id + "' is also used by " + other.shortName() + " of bean '" + other.beanName() + "'",
                    "Give each loader its own id.");
        }
    }

    private static RootBeanDefinition definition(String id, AnnotatedMethod<OptionalLoader> loader) {
        ResolvableType value = loader.returnType();
        if (value.toClass().isPrimitive()) {
            value = ResolvableType.forClass(ClassUtils.resolvePrimitiveIfNecessary(value.toClass()));
        }
        RootBeanDefinition definition = new RootBeanDefinition(LoaderMethods.class);
        definition.setTargetType(ResolvableType.forClassWithGenerics(LazyOptional.class, value));
        definition.setFactoryMethodName("lazyOptional");
        definition
                .getConstructorArgumentValues()
                .addIndexedArgumentValue(0, new RuntimeBeanReference(OptionalResolver.class));
        definition.getConstructorArgumentValues().addIndexedArgumentValue(1, id);
        definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, id));
        // Generated code could not name a value type that is not public. This runs again at start-up instead.
        definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
        return definition;
    }

    /** The factory method of the published beans. */
    static LazyOptional<?> lazyOptional(OptionalResolver resolver, String id) {
        return resolver.lazy(id, Object.class);
    }
}
