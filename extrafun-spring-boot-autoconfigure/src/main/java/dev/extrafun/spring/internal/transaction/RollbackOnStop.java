package dev.extrafun.spring.internal.transaction;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.interceptor.DelegatingTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;

/**
 * Adds one rule to each {@code Transactional} method that runs inside a limit: whatever it throws after a stop rolls back.
 * Spring commits after a checked exception, and {@code InterruptedException} is one.
 */
record RollbackOnStop(TransactionAttributeSource declared) implements TransactionAttributeSource {

    static void addTo(TransactionAspectSupport advice) {
        TransactionAttributeSource source = advice.getTransactionAttributeSource();
        if (source != null && !(source instanceof RollbackOnStop)) {
            advice.setTransactionAttributeSource(new RollbackOnStop(source));
        }
    }

    @Override
    public boolean isCandidateClass(Class<?> targetClass) {
        return declared.isCandidateClass(targetClass);
    }

    @Override
    public boolean hasTransactionAttribute(Method method, @Nullable Class<?> targetClass) {
        return declared.hasTransactionAttribute(method, targetClass);
    }

    /** The advice asks at the start of each call. */
    @Override
    public @Nullable TransactionAttribute getTransactionAttribute(Method method, @Nullable Class<?> targetClass) {
        TransactionAttribute attribute = declared.getTransactionAttribute(method, targetClass);
        WorkUnderLimit call = WorkUnderLimit.beginHere();
        if (attribute == null || call == null) {
            return attribute;
        }
        return new DelegatingTransactionAttribute(attribute) {
            @Override
            public boolean rollbackOn(Throwable thrown) {
                return super.rollbackOn(thrown) || call.isBrokenOffBy(thrown);
            }
        };
    }
}
