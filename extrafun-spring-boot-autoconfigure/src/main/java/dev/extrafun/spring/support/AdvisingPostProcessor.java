package dev.extrafun.spring.support;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.spring.internal.ApplicationMistakes;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.autoproxy.AbstractBeanFactoryAwareAdvisingPostProcessor;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Adds advice to the methods that carry one annotation, in the bean's proxy or a new one. Declare a subclass with a static
 * {@code @Bean} method, and fetch other beans only when {@link #adviceFor} is called.
 *
 * @param <A> the annotation
 */
public abstract class AdvisingPostProcessor<A extends Annotation> extends AbstractBeanFactoryAwareAdvisingPostProcessor
        implements SmartInitializingSingleton {

    private static final long serialVersionUID = 1L;

    private final Class<A> annotationType;
    private final Set<String> advisedEarly = ConcurrentHashMap.newKeySet();
    private final Set<Class<?>> unannotated = ConcurrentHashMap.newKeySet();
    private final Set<Class<?>> inspected = ConcurrentHashMap.newKeySet();

    // The superclass has the same field, but before Spring 7 it is private.
    private transient @Nullable ConfigurableListableBeanFactory owner;

    /** Follows {@code spring.aop.proxy-target-class}. */
    @SuppressWarnings("this-escape") // only inherited setters are called
    protected AdvisingPostProcessor(Class<A> annotationType, Environment environment) {
        this.annotationType = annotationType;
        // A stand-in that lets the superclass build the proxy; the real advisors then take its place.
        this.advisor = new DefaultPointcutAdvisor((MethodInterceptor) MethodInvocation::proceed);
        setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
        // Before @Async and @Scheduled, which must see our proxy.
        setOrder(Ordered.LOWEST_PRECEDENCE - 10);
    }

    /**
     * Checks the annotation and returns the interceptors for that one method. It is called for each instance of a bean, and
     * at start-up for a bean that has no instance yet, so it must tolerate repeats.
     *
     * @throws ConfigurationException if the annotation is wrong
     */
    protected abstract Map<Layer, MethodInterceptor> adviceFor(AnnotatedMethod<A> method);

    /**
     * Whether a call from {@code caller} to {@code callee} through {@code this} is harmless, because the caller's advice
     * already does what the callee's would. Any other such call is reported.
     */
    protected boolean covers(AnnotatedMethod<A> caller, AnnotatedMethod<A> callee) {
        // Methods never share their once keys, however alike their annotations are.
        return annotationType != Once.class && caller.annotation().equals(callee.annotation());
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        owner = (ConfigurableListableBeanFactory) beanFactory;
    }

    /** The factory whose beans this advises. */
    protected final ConfigurableListableBeanFactory beans() {
        return Objects.requireNonNull(owner);
    }

    /**
     * Reports a mistake that a working program may contain: one warning, or a failure with {@code extrafun.strict}.
     * {@code problem} is a clause, {@code remedy} a sentence.
     */
    protected final void report(AnnotatedMethod<A> method, String problem, String remedy) {
        ApplicationMistakes.of(beans()).report(method.place() + ": " + problem + ".", remedy);
    }

    @Override
    protected final boolean isEligible(Class<?> targetClass) {
        return !find(targetClass.getSimpleName(), targetClass).isEmpty();
    }

    @Override
    public final Object getEarlyBeanReference(Object bean, String beanName) {
        advisedEarly.add(beanName);
        return advise(bean, beanName);
    }

    @Override
    public final Object postProcessAfterInitialization(Object bean, String beanName) {
        return advisedEarly.remove(beanName) ? bean : advise(bean, beanName);
    }

    /** Lazy and prototype beans have not come by yet, but their mistakes belong to start-up too. */
    @Override
    public void afterSingletonsInstantiated() {
        ConfigurableListableBeanFactory beans = beans();
        for (String name : beans.getBeanDefinitionNames()) {
            boolean pending = !beans.containsSingleton(name)
                    && !beans.getBeanDefinition(name).isAbstract();
            Class<?> type = pending ? beans.getType(name, false) : null;
            if (type != null && !Modifier.isAbstract(type.getModifiers()) && !Proxy.isProxyClass(type)) {
                List<AnnotatedMethod<A>> methods = find(name, type);
                methods.forEach(this::adviceFor);
                reportSkippedAdvice(methods);
            }
        }
    }

    private Object advise(Object bean, String beanName) {
        if (bean instanceof AopInfrastructureBean) {
            return bean;
        }
        Object innermost = innermostProxy(bean);
        if (innermost instanceof Advised advised) {
            adviseInterfaces(advised, beanName);
        }
        List<AnnotatedMethod<A>> methods = find(beanName, AopUtils.getTargetClass(innermost));
        if (methods.isEmpty()) {
            return bean;
        }
        refuseUnproxyable(innermost, methods.get(0));
        Object proxy = super.postProcessAfterInitialization(innermost, beanName);
        if (proxy instanceof Advised advised) {
            advised.removeAdvisor(Objects.requireNonNull(advisor));
            insertAdvice(methods, advised);
        }
        reportSkippedAdvice(methods);
        return innermost == bean ? proxy : bean;
    }

    /** Serves the interfaces that a proxy implements without its target, as a Spring Data repository does. */
    private void adviseInterfaces(Advised proxy, String beanName) {
        Class<?> targetClass = AopUtils.getTargetClass(proxy);
        for (Class<?> proxied : proxy.getProxiedInterfaces()) {
            if (proxied.isAssignableFrom(targetClass)) {
                continue;
            }
            try {
                List<AnnotatedMethod<A>> methods = find(beanName, proxied);
                if (!methods.isEmpty()) {
                    refuseUnproxyable(proxy, methods.get(0));
                    insertAdvice(methods, proxy);
                }
            } catch (ConfigurationException mistake) {
                if (!AnnotatedMethod.hasOnlyFrameworkMethods(proxied)) {
                    throw mistake;
                }
                // A release accepted the annotation on such an interface, so a working program may have it.
                ApplicationMistakes.of(beans()).report(mistake.problem(), mistake.remedy());
            }
        }
    }

    private void insertAdvice(List<AnnotatedMethod<A>> methods, Advised proxy) {
        for (AnnotatedMethod<A> method : methods) {
            adviceFor(method).forEach((layer, advice) -> new MethodAdvisor(method, layer, advice).insertInto(proxy));
        }
    }

    /** Reads the bytecode of each annotated class once. */
    private void reportSkippedAdvice(List<AnnotatedMethod<A>> methods) {
        if (methods.isEmpty() || inspected.contains(methods.get(0).beanClass())) {
            return;
        }
        Class<?> beanClass = methods.get(0).beanClass();
        Mistakes mistakes = ApplicationMistakes.of(beans());
        BeanCode code = new BeanCode(beanClass);
        for (AnnotatedMethod<A> method : methods) {
            ContainerCallCheck.run(method, beans(), mistakes);
            ServletResponseCheck.run(method, code, mistakes);
        }
        // In a proxy without a target, 'this' is the proxy.
        if (!Proxy.isProxyClass(beanClass)) {
            SelfCallCheck.run(methods, code, this::covers, mistakes);
        }
        inspected.add(beanClass);
    }

    private List<AnnotatedMethod<A>> find(String beanName, Class<?> type) {
        if (unannotated.contains(type)) {
            return List.of();
        }
        List<AnnotatedMethod<A>> methods = AnnotatedMethod.find(beanName, type, annotationType);
        if (methods.isEmpty()) {
            unannotated.add(type);
        }
        return methods;
    }

    /** Security and transaction advice may sit in a proxy inside the bean's outermost one. */
    private static Object innermostProxy(Object bean) {
        Object target = AopProxyUtils.getSingletonTarget(bean);
        return target instanceof Advised ? innermostProxy(target) : bean;
    }

    private void refuseUnproxyable(Object bean, AnnotatedMethod<A> method) {
        if (bean instanceof Advised advised ? advised.isFrozen() : AopUtils.isAopProxy(bean)) {
            throw method.mistake(
                    "the bean is a frozen or opaque proxy, which takes no more advice",
                    "Move the annotation to a bean that calls this one.");
        }
        Class<?> type = bean.getClass();
        boolean needsSubclass = isProxyTargetClass() || ClassUtils.getAllInterfacesForClass(type).length == 0;
        if (!(bean instanceof Advised)
                && !Proxy.isProxyClass(type)
                && needsSubclass
                && Modifier.isFinal(type.getModifiers())) {
            throw method.mistake("the class is final, so it cannot have a proxy", "Remove 'final' from the class.");
        }
    }
}
