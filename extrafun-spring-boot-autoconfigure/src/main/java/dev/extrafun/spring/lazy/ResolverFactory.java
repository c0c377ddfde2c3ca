package dev.extrafun.spring.lazy;

import dev.extrafun.lazy.LoaderSettings;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.ConfigurationException;
import dev.extrafun.task.TaskRunner;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Joins the loader methods with their properties. A loader's bean is fetched only when it loads. */
record ResolverFactory(
        Map<String, AnnotatedMethod<OptionalLoader>> loaders, LoaderPropertyLookup properties, BeanFactory beans) {

    OptionalResolver create() {
        properties.requireALoaderForEachKey();
        OptionalResolver.Builder builder = OptionalResolver.builder();
        loaders.forEach(
                (id, loader) -> add(builder, id, loader, loader.returnType().toClass()));
        return builder.build();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // the method returns its own type, or null, which is a value
    private <T> void add(
            OptionalResolver.Builder builder, String id, AnnotatedMethod<OptionalLoader> loader, Class<T> type) {
        OptionalProperties.Loader own = properties.of(id);
        if (own.timeout() != null || own.refresh() != null) {
            builder.workers(workersFor(id, own.timeout() != null ? "timeout" : "refresh"));
        }
        LoaderSettings settings = new LoaderSettings(own.timeout(), own.ttl());
        if (loader.method().getParameterCount() == 0) {
            builder.loader(id, type, settings, own.refresh(), () -> (T) call(loader));
        } else if (own.eager()) {
            throw loader.mistake(
                    "it needs a key, so it cannot be loaded at start-up",
                    "Remove " + OptionalProperties.keyOf(id) + ".eager.");
        } else {
            Class<?> keyType = ResolvableType.forMethodParameter(loader.method(), 0, loader.beanClass())
                    .toClass();
            builder.keyedLoader(id, keyType, type, settings, own.refresh(), key -> (T) call(loader, key));
        }
    }

    private TaskRunner workersFor(String id, String setting) {
        TaskRunner runner = beans.getBeanProvider(TaskRunner.class).getIfUnique();
        if (runner == null) {
            throw new ConfigurationException(
                    OptionalProperties.keyOf(id) + "." + setting + " needs one TaskRunner bean to run the load on.",
                    "Leave extrafun.tasks.enabled on, mark one of your own runners @Primary, or remove the " + setting
                            + ".");
        }
        return runner;
    }

    private @Nullable Object call(AnnotatedMethod<OptionalLoader> loader, Object... key) throws Exception {
        Object bean = beans.getBean(loader.beanName());
        Method method = invocable(loader, bean);
        ReflectionUtils.makeAccessible(method);
        try {
            return method.invoke(bean, key);
        } catch (InvocationTargetException e) {
            ReflectionUtils.rethrowException(e.getTargetException());
            throw e;
        }
    }

    static Method invocable(AnnotatedMethod<OptionalLoader> loader, Object bean) {
        try {
            return AopUtils.selectInvocableMethod(loader.method(), bean.getClass());
        } catch (IllegalStateException e) {
            throw loader.mistake(
                    "the bean has an interface proxy, and none of its interfaces has this method",
                    "Declare the method in an interface, or set spring.aop.proxy-target-class to true.");
        }
    }
}
