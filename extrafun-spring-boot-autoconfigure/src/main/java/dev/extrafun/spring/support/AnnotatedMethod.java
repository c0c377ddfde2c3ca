package dev.extrafun.spring.support;

import dev.extrafun.spring.internal.FrameworkClasses;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A bean's method with one of our annotations, which a proxy can reach.
 *
 * @param <A> the annotation
 * @param beanName the bean
 * @param beanClass the bean's own class, not its proxy's; or the interface, for a bean such as a repository that has no class of its own
 * @param method the implementation in that class
 * @param annotation from the method, one that it overrides, or the class
 */
public record AnnotatedMethod<A extends Annotation>(String beanName, Class<?> beanClass, Method method, A annotation) {

    private static final Set<String> REACTIVE_TYPES = Set.of(
            "org.reactivestreams.Publisher",
            "java.util.concurrent.Flow$Publisher",
            "io.reactivex.rxjava3.core.SingleSource",
            "io.reactivex.rxjava3.core.MaybeSource",
            "io.reactivex.rxjava3.core.CompletableSource",
            "io.reactivex.rxjava3.core.ObservableSource",
            "io.smallrye.mutiny.Uni",
            "kotlinx.coroutines.flow.Flow");

    /**
     * Finds the methods of a bean that carry {@code type}, in a stable order.
     *
     * @throws ConfigurationException for one that is private, static, final or reactive
     */
    public static <A extends Annotation> List<AnnotatedMethod<A>> find(
            String beanName, Class<?> beanType, Class<A> type) {
        Class<?> beanClass = ClassUtils.getUserClass(beanType);
        if (FrameworkClasses.contains(beanClass)) {
            return List.of();
        }
        A onClass = AnnotatedElementUtils.findMergedAnnotation(beanClass, type);
        Map<Method, A> found =
                MethodIntrospector.selectMethods(beanClass, (MethodIntrospector.MetadataLookup<A>) method -> {
                    A own = AnnotatedElementUtils.findMergedAnnotation(method, type);
                    return own == null && takesClassAnnotation(method, beanClass) ? onClass : own;
                });
        if (found.isEmpty()) {
            return List.of();
        }
        List<AnnotatedMethod<A>> methods = new ArrayList<>();
        found.forEach(
                (method, annotation) -> methods.add(new AnnotatedMethod<>(beanName, beanClass, method, annotation)));
        methods.sort(Comparator.comparing(annotated -> annotated.method().toString()));
        methods.forEach(AnnotatedMethod::check);
        return methods;
    }

    static boolean hasOnlyFrameworkMethods(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .allMatch(method -> FrameworkClasses.contains(method.getDeclaringClass()));
    }

    /** A repository is an interface, and most of its methods are the ones that it inherits from the framework. */
    private static boolean takesClassAnnotation(Method method, Class<?> beanClass) {
        return (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0
                && !ReflectionUtils.isObjectMethod(method)
                && (beanClass.isInterface() || !FrameworkClasses.contains(method.getDeclaringClass()));
    }

    private void check() {
        int unreachable = method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
        if (unreachable != 0) {
            String modifiers = Modifier.toString(unreachable);
            throw mistake(
                    "the method is " + modifiers + ", so no proxy can reach it",
                    "Remove '" + modifiers + "', or move the annotation to a method that other beans call.");
        }
        boolean suspends = Arrays.stream(method.getParameterTypes())
                .anyMatch(parameter -> parameter.getName().equals("kotlin.coroutines.Continuation"));
        if (suspends || isReactive(returnType().toClass())) {
            throw mistake(
                    "the method is reactive, so its work would begin only after it has returned",
                    "Return a plain value, or use the reactive library's own operators instead of the annotation.");
        }
    }

    private static boolean isReactive(@Nullable Class<?> type) {
        return type != null
                && (REACTIVE_TYPES.contains(type.getName())
                        || isReactive(type.getSuperclass())
                        || Arrays.stream(type.getInterfaces()).anyMatch(AnnotatedMethod::isReactive));
    }

    /** The return type, with type variables resolved against the bean's class. */
    public ResolvableType returnType() {
        return ResolvableType.forMethodReturnType(method, beanClass);
    }

    /** {@code Class.method}, for names and messages. */
    public String shortName() {
        // An HTTP service client has no class of its own, and its proxy's name changes from run to run.
        Class<?> type = Proxy.isProxyClass(beanClass) ? method.getDeclaringClass() : beanClass;
        return type.getSimpleName() + "." + method.getName();
    }

    /**
     * Whether the method returns a stage, for which advice can return a {@code CompletableFuture} of its own.
     *
     * @throws ConfigurationException for another kind of stage
     */
    public boolean returnsStage() {
        Class<?> type = returnType().toClass();
        boolean stage = CompletionStage.class.isAssignableFrom(type);
        if (stage && !type.isAssignableFrom(CompletableFuture.class)) {
            throw mistake(
                    "it returns " + type.getName() + ", a kind of stage that advice cannot create",
                    "Declare the return type as CompletionStage or CompletableFuture.");
        }
        return stage;
    }

    /** Reads an attribute such as {@code "2s"} or {@code "${limit}"} as a duration above zero. */
    public Duration duration(String attribute, String text, Environment environment) {
        return parseDuration(attribute, text, environment, false);
    }

    /** Reads an attribute such as {@code "2s"} or {@code "0"} as a duration of zero or more. */
    public Duration durationOrZero(String attribute, String text, Environment environment) {
        return parseDuration(attribute, text, environment, true);
    }

    private Duration parseDuration(String attribute, String text, Environment environment, boolean allowsZero) {
        String remedy = (allowsZero ? "Write 0, or" : "Write")
                + " a whole number above zero and a unit, such as 500ms, 2s or 1h.";
        String resolved;
        try {
            resolved = environment.resolveRequiredPlaceholders(text).strip();
        } catch (IllegalArgumentException e) {
            throw mistake(
                    "its " + attribute + " '" + text + "' has a placeholder without a value",
                    "Define that property, or give a default as in ${name:2s}.");
        }
        Duration duration;
        try {
            duration = DurationStyle.detectAndParse(resolved);
        } catch (IllegalArgumentException e) {
            throw mistake("its " + attribute + " '" + resolved + "' is not a duration", remedy);
        }
        if (allowsZero && duration.isZero()) {
            return duration;
        }
        // Boot would read a bare "2" as milliseconds, which nobody means.
        if (duration.compareTo(Duration.ZERO) <= 0 || Character.isDigit(resolved.charAt(resolved.length() - 1))) {
            throw mistake("its " + attribute + " '" + resolved + "' lacks a unit or is not above zero", remedy);
        }
        return duration;
    }

    /** An error that names the annotation, bean and method. {@code problem} is a clause, {@code remedy} a sentence. */
    public ConfigurationException mistake(String problem, String remedy) {
        return new ConfigurationException(place() + " cannot work: " + problem + ".", remedy);
    }

    /** Whether the annotation is the method's own, and not that of its class. */
    boolean hasOwnAnnotation() {
        return AnnotatedElementUtils.hasAnnotation(method, annotation.annotationType());
    }

    /** Names the annotation, method and bean, to begin a message. */
    public String place() {
        return "@" + annotation.annotationType().getSimpleName() + " on " + shortName() + " of bean '" + beanName + "'";
    }
}
