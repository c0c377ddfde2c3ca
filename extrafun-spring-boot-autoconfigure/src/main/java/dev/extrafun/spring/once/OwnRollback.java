package dev.extrafun.spring.once;

import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Notices a method that sets its own transaction to rollback-only and then returns normally. In-memory once stands
 * outside the transaction, where such a call looks like a success. The caller's transaction ends only after the call, so
 * it has no say.
 */
final class OwnRollback implements MethodInterceptor {

    private static final String ROLLED_BACK = OwnRollback.class.getName();

    /** Returns {@code result}, unless the transaction of {@code call} has rolled back. */
    static @Nullable Object check(MethodInvocation call, @Nullable Object result) {
        if (((ProxyMethodInvocation) call).getUserAttribute(ROLLED_BACK) != null) {
            throw new Unrecorded(result);
        }
        return result;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        ProxyMethodInvocation attempt = (ProxyMethodInvocation) call;
        // The attempts of a retry share their attributes.
        attempt.setUserAttribute(ROLLED_BACK, null);
        Watch.start(attempt);
        return call.proceed();
    }

    /** Carries a result past the operation, which frees the key as for any failure. */
    static final class Unrecorded extends RuntimeException {

        private static final long serialVersionUID = 1L;

        final transient @Nullable Object result;

        private Unrecorded(@Nullable Object result) {
            super("The method's transaction rolled back", null, false, false);
            this.result = result;
        }
    }

    /** A class of its own, loaded only where there are transactions. */
    private record Watch(ProxyMethodInvocation call) implements TransactionSynchronization {

        static void start(ProxyMethodInvocation call) {
            if (TransactionSynchronizationManager.isActualTransactionActive()
                    && TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(new Watch(call));
            }
        }

        @Override
        public void afterCompletion(int status) {
            if (status != STATUS_COMMITTED) {
                call.setUserAttribute(ROLLED_BACK, true);
            }
        }
    }
}
