package dev.extrafun.spring.once;

import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceTransaction;
import dev.extrafun.spring.internal.transaction.Transactions;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/**
 * Tells in-memory once, which stands outside the method's transaction, what became of that transaction. From there, a
 * method that rolls back and returns normally looks like a success, and a callback that throws after the commit looks like
 * a failure. The caller's transaction ends only after the call, so it has no say.
 */
final class OwnTransaction implements MethodInterceptor {

    private static final String RUN = OwnTransaction.class.getName();

    /** Runs the method, and returns its result if that is to be recorded. */
    static @Nullable Object proceed(MethodInvocation call, String name) throws Throwable {
        // The attempts of a retry share their attributes.
        var unused = takeRun(call);
        Object result;
        try {
            result = call.proceed();
        } catch (Throwable failure) {
            Run run = runOf(call);
            if (run == null || !run.returned || !(run.committed || isPending(call, run.result))) {
                throw failure;
            }
            run.deferredFailure = failure;
            return run.committed ? run.result : failWhenDone(run.result, name);
        }
        Run run = runOf(call);
        if (run == null || !run.rolledBack) {
            return result;
        }
        Unrecorded unrecorded = new Unrecorded(result);
        if (!isPending(call, result)) {
            throw unrecorded;
        }
        run.deferredFailure = unrecorded;
        return failWhenDone(result, name);
    }

    /** Throws what {@link #proceed} held back until the operation had the method's result or stage. */
    static void throwDeferredFailure(MethodInvocation call) throws Throwable {
        Run run = takeRun(call);
        if (run != null && run.deferredFailure != null) {
            throw run.deferredFailure;
        }
    }

    /** Runs inside the transaction. */
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Run run = new Run();
        ((ProxyMethodInvocation) call).setUserAttribute(RUN, run);
        OnceTransaction transaction = Transactions.current();
        if (transaction != null) {
            transaction.addListener(run);
        }
        run.result = call.proceed();
        run.returned = true;
        return run.result;
    }

    private static boolean isPending(MethodInvocation call, @Nullable Object result) {
        return CompletionStage.class.isAssignableFrom(call.getMethod().getReturnType())
                && result instanceof CompletionStage<?> stage
                && !stage.toCompletableFuture().isDone();
    }

    /** A stage that holds the key for as long as the work goes on, and then frees it. */
    private static CompletionStage<?> failWhenDone(@Nullable Object stage, String name) {
        return ((CompletionStage<?>) Objects.requireNonNull(stage)).thenRun(() -> {
            throw new OnceInProgressException(name);
        });
    }

    private static @Nullable Run runOf(MethodInvocation call) {
        return (Run) ((ProxyMethodInvocation) call).getUserAttribute(RUN);
    }

    private static @Nullable Run takeRun(MethodInvocation call) {
        Run run = runOf(call);
        if (run != null) {
            ((ProxyMethodInvocation) call).setUserAttribute(RUN, null);
        }
        return run;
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
    private static final class Run implements OnceTransaction.Listener {

        boolean returned;
        boolean committed;
        boolean rolledBack;

        @Nullable
        Object result;

        @Nullable
        Throwable deferredFailure;

        @Override
        public void beforeCommit() {}

        @Override
        public void ended(boolean wasCommitted) {
            committed = wasCommitted;
            rolledBack = !wasCommitted;
        }
    }
}
