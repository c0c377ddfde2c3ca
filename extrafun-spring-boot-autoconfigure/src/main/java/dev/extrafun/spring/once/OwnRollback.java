package dev.extrafun.spring.once;

import java.util.ArrayList;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Notices a method that sets its own transaction to rollback-only and then returns normally. In-memory once stands
 * outside the transaction, where such a call looks like a success. The caller's transaction ends only after the call, so
 * it has no say. The reverse is noticed too: a call that looks like a failure, because a callback threw after the commit.
 */
final class OwnRollback implements MethodInterceptor {

    private static final String OUTCOME = OwnRollback.class.getName();

    /** Runs the method, and returns its result if that is to be recorded. */
    static @Nullable Object proceed(MethodInvocation call) throws Throwable {
        // The attempts of a retry share their attributes.
        var unused = takeOutcome(call);
        Object result;
        try {
            result = call.proceed();
        } catch (Throwable failure) {
            Outcome outcome = outcomeOf(call);
            if (outcome == null || !outcome.returned || !outcome.committed) {
                throw failure;
            }
            outcome.failureAfterCommit = failure;
            return outcome.result;
        }
        Outcome outcome = outcomeOf(call);
        if (outcome != null && outcome.rolledBack) {
            throw new Unrecorded(result);
        }
        return result;
    }

    /** What a callback threw after the commit. It is held back until the result is on record. */
    static @Nullable Throwable failureAfterCommit(MethodInvocation call) {
        Outcome outcome = takeOutcome(call);
        return outcome == null ? null : outcome.failureAfterCommit;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Outcome outcome = new Outcome();
        ((ProxyMethodInvocation) call).setUserAttribute(OUTCOME, outcome);
        Watch.start(outcome);
        outcome.result = call.proceed();
        outcome.returned = true;
        return outcome.result;
    }

    private static @Nullable Outcome outcomeOf(MethodInvocation call) {
        return (Outcome) ((ProxyMethodInvocation) call).getUserAttribute(OUTCOME);
    }

    private static @Nullable Outcome takeOutcome(MethodInvocation call) {
        Outcome outcome = outcomeOf(call);
        if (outcome != null) {
            ((ProxyMethodInvocation) call).setUserAttribute(OUTCOME, null);
        }
        return outcome;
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

    /** What became of one run of the method, and of its transaction. */
    private static final class Outcome {
        boolean returned;
        boolean committed;
        boolean rolledBack;

        @Nullable
        Object result;

        @Nullable
        Throwable failureAfterCommit;
    }

    /** A class of its own, loaded only where there are transactions. */
    private static final class Watch implements TransactionSynchronization {

        private final Outcome outcome;
        private final List<Object> savepointsOfTheBody = new ArrayList<>();

        private Watch(Outcome outcome) {
            this.outcome = outcome;
        }

        static void start(Outcome outcome) {
            if (TransactionSynchronizationManager.isActualTransactionActive()
                    && TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(new Watch(outcome));
            }
        }

        @Override
        public void savepoint(Object savepoint) {
            if (!outcome.returned) {
                savepointsOfTheBody.add(savepoint);
            }
        }

        @Override
        public void savepointRollback(Object savepoint) {
            outcome.rolledBack |= !savepointsOfTheBody.contains(savepoint);
        }

        @Override
        public void afterCompletion(int status) {
            // An unknown outcome is thrown anyway, except in a finished transaction, which counts as none.
            outcome.committed = status == STATUS_COMMITTED;
            outcome.rolledBack |= status == STATUS_ROLLED_BACK;
        }
    }
}
