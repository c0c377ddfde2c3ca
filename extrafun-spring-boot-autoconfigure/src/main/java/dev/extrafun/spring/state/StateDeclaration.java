package dev.extrafun.spring.state;

import dev.extrafun.state.Persisted;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** What a bean's class and {@code @Bean} method say about its state. */
record StateDeclaration(String name, int version, Type beanType, boolean annotated) {

    static StateDeclaration of(ConfigurableListableBeanFactory beans, String beanName, Class<?> beanClass) {
        Method factory = factoryMethod(beans, beanName);
        Persisted persisted =
                factory == null ? null : AnnotatedElementUtils.findMergedAnnotation(factory, Persisted.class);
        if (persisted == null) {
            persisted = AnnotatedElementUtils.findMergedAnnotation(beanClass, Persisted.class);
        }
        return new StateDeclaration(
                persisted == null || persisted.name().isEmpty() ? beanName : persisted.name(),
                persisted == null ? 1 : persisted.version(),
                factory == null ? beanClass : factory.getGenericReturnType(),
                persisted != null);
    }

    /** Cheap enough to ask of every bean in the application, since it does not search. */
    static boolean isPlainlyAnnotated(ConfigurableListableBeanFactory beans, String beanName, Class<?> beanClass) {
        Method factory = factoryMethod(beans, beanName);
        return beanClass.isAnnotationPresent(Persisted.class)
                || (factory != null && factory.isAnnotationPresent(Persisted.class));
    }

    private static @Nullable Method factoryMethod(ConfigurableListableBeanFactory beans, String beanName) {
        return beans.getMergedBeanDefinition(beanName) instanceof RootBeanDefinition definition
                ? definition.getResolvedFactoryMethod()
                : null;
    }
}
