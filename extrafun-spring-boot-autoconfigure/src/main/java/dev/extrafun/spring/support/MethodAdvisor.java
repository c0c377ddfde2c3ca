package dev.extrafun.spring.support;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;
import org.springframework.aop.target.EmptyTargetSource;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttributeSource;

/** Advice for exactly one method, so that the interceptor needs no look-up when it is called. */
final class MethodAdvisor extends StaticMethodMatcherPointcutAdvisor {

    private static final long serialVersionUID = 1L;

    private static final String TRANSACTION_ADVICE =
            "org.springframework.transaction.interceptor.TransactionAspectSupport";
    private static final String SECURITY_PACKAGE = "org.springframework.security.";

    private final transient AnnotatedMethod<?> target;
    private final Layer layer;

    MethodAdvisor(AnnotatedMethod<?> target, Layer layer, MethodInterceptor interceptor) {
        super(interceptor);
        this.target = target;
        this.layer = layer;
    }

    @Override
    public boolean matches(Method method, Class<?> targetClass) {
        return method.getName().equals(target.method().getName())
                && implementation(method).equals(implementation(target.method()));
    }

    private Method implementation(Method method) {
        return AopUtils.getMostSpecificMethod(method, target.beanClass());
    }

    /** Goes by position, since the transaction's advice has the lowest precedence and no order number lies inside it. */
    void insertInto(Advised proxy) {
        List<Advisor> chain = List.of(proxy.getAdvisors());
        if (layer == Layer.COMMIT_STEP && chain.stream().noneMatch(other -> beginsTransaction(other, proxy))) {
            return;
        }
        int position = target.beanClass().isInterface() ? outermostPosition(chain) : innermostPosition(chain, proxy);
        if (layer == Layer.MEMORY_ONCE && chain.stream().skip(position).anyMatch(this::isSecurity)) {
            throw target.mistake(
                    "its transaction is ordered outside its security check, so a replay would skip that check",
                    "Leave the transaction advice at its default order, or make the method durable.");
        }
        proxy.addAdvisor(position, this);
    }

    private int innermostPosition(List<Advisor> chain, Advised proxy) {
        // In a proxy without a target, such as an HTTP client, the last advice is the implementation.
        int end = proxy.getTargetSource() instanceof EmptyTargetSource ? chain.size() - 1 : chain.size();
        int position = 0;
        while (position < end && !belongsInside(chain.get(position))) {
            position++;
        }
        return position;
    }

    /**
     * In a repository any advice may be the implementation, and some sets thread-locals that a worker would lack. So ours
     * goes inside only what must surround it.
     */
    private int outermostPosition(List<Advisor> chain) {
        int position = chain.size();
        while (position > 0 && !belongsOutside(chain.get(position - 1))) {
            position--;
        }
        return position;
    }

    private boolean belongsOutside(Advisor other) {
        if (other instanceof MethodAdvisor ours) {
            return ours.layer.compareTo(layer) <= 0 && applies(ours);
        }
        return isSecurity(other) || (layer.compareTo(Layer.COMMIT_STEP) >= 0 && isTransaction(other));
    }

    /** A repository has transaction advice on all its methods, also on those that have no transaction. */
    private boolean beginsTransaction(Advisor other, Advised proxy) {
        return isTransaction(other)
                && (!target.beanClass().isInterface()
                        || TransactionAdvice.hasAttribute(other, target.method(), proxy.getTargetClass()));
    }

    private boolean belongsInside(Advisor other) {
        if (other instanceof MethodAdvisor ours) {
            return ours.layer.compareTo(layer) > 0 && applies(ours);
        }
        return layer.compareTo(Layer.COMMIT_STEP) < 0 && isTransaction(other);
    }

    private boolean isTransaction(Advisor other) {
        return Stream.<Class<?>>iterate(other.getAdvice().getClass(), Objects::nonNull, Class::getSuperclass)
                        .anyMatch(type -> type.getName().equals(TRANSACTION_ADVICE))
                && applies(other);
    }

    private boolean isSecurity(Advisor other) {
        return other.getAdvice().getClass().getName().startsWith(SECURITY_PACKAGE) && applies(other);
    }

    private boolean applies(Advisor other) {
        return !(other instanceof PointcutAdvisor pointed)
                || pointed.getPointcut().getMethodMatcher().matches(target.method(), target.beanClass());
    }

    /** A class of its own, which is loaded only beside Spring's transactions. */
    private static final class TransactionAdvice {

        static boolean hasAttribute(Advisor advisor, Method method, @Nullable Class<?> targetClass) {
            TransactionAttributeSource source =
                    ((TransactionAspectSupport) advisor.getAdvice()).getTransactionAttributeSource();
            return source != null && source.getTransactionAttribute(method, targetClass) != null;
        }
    }
}
