package dev.extrafun.spring.support;

import dev.extrafun.internal.Mistakes;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;

/** Reports an annotation on a method that initializes or destroys its bean, which Spring calls without the proxy. */
final class ContainerCallCheck {

    private static final Set<String> AT_START =
            Set.of("jakarta.annotation.PostConstruct", "javax.annotation.PostConstruct");
    private static final Set<String> AT_END = Set.of("jakarta.annotation.PreDestroy", "javax.annotation.PreDestroy");

    private ContainerCallCheck() {}

    static void run(AnnotatedMethod<?> annotated, ConfigurableListableBeanFactory beans, Mistakes mistakes) {
        if (annotated.method().getParameterCount() > 0 || !annotated.hasOwnAnnotation()) {
            return;
        }
        if (initializes(annotated, beans)) {
            mistakes.report(
                    annotated.place() + " is skipped when Spring initializes the bean, because @PostConstruct and"
                            + " other init methods run before there is a proxy.",
                    "Run the method with @EventListener(ApplicationStartedEvent.class) or as an ApplicationRunner"
                            + " instead.");
        } else if (carries(annotated.method(), AT_END) || implementsCallback(annotated, DisposableBean.class)) {
            mistakes.report(
                    annotated.place() + " is skipped when Spring destroys the bean, because @PreDestroy and other"
                            + " destroy methods are called without the proxy.",
                    "Run the method with @EventListener(ContextClosedEvent.class) instead.");
        }
    }

    private static boolean initializes(AnnotatedMethod<?> annotated, ConfigurableListableBeanFactory beans) {
        String[] initMethods = initMethodsOf(annotated.beanName(), beans);
        return carries(annotated.method(), AT_START)
                || implementsCallback(annotated, InitializingBean.class)
                || (initMethods != null
                        && Arrays.asList(initMethods)
                                .contains(annotated.method().getName()));
    }

    private static String @Nullable [] initMethodsOf(String bean, ConfigurableListableBeanFactory beans) {
        return beans.containsBeanDefinition(bean)
                        && beans.getMergedBeanDefinition(bean) instanceof AbstractBeanDefinition definition
                ? definition.getInitMethodNames()
                : null;
    }

    private static boolean carries(Method method, Set<String> annotations) {
        return Arrays.stream(method.getAnnotations())
                .anyMatch(annotation ->
                        annotations.contains(annotation.annotationType().getName()));
    }

    private static boolean implementsCallback(AnnotatedMethod<?> annotated, Class<?> callback) {
        return callback.isAssignableFrom(annotated.beanClass())
                && callback.getMethods()[0].getName().equals(annotated.method().getName());
    }
}
