package dev.extrafun.spring.once;

import dev.extrafun.function.ThrowingSupplier;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceTransaction;
import dev.extrafun.spring.internal.expression.CallExpression;
import dev.extrafun.spring.internal.transaction.Transactions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Turns calls of one annotated method into calls of its operation. */
final class OnceAdvice implements MethodInterceptor {

    private static final Object NOT_AT_HAND = new Object();

    private final OnceOperation<@Nullable Object> operation;
    private final @Nullable CallExpression key;
    private final @Nullable CallExpression fingerprint;
    private final @Nullable CallExpression unless;
    private final boolean returnsStage;
    private final boolean followsTransactions;
    private final boolean hasShortcut;

    OnceAdvice(
            OnceOperation<@Nullable Object> operation,
            @Nullable CallExpression key,
            @Nullable CallExpression fingerprint,
            @Nullable CallExpression unless,
            boolean returnsStage,
            boolean followsTransactions) {
        this.operation = operation;
        this.key = key;
        this.fingerprint = fingerprint;
        this.unless = unless;
        this.returnsStage = returnsStage;
        this.followsTransactions = followsTransactions;
        this.hasShortcut = key == null && fingerprint == null && !returnsStage;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (hasShortcut) {
            Object result = operation.replayOr(NOT_AT_HAND);
            if (result != NOT_AT_HAND) {
                return result;
            }
        }
        try {
            Object result = unless == null ? recordAny(call) : recordUnless(call, new UnlessCheck(unless, call));
            OwnTransaction.throwDeferredFailure(call);
            return result;
        } catch (OwnTransaction.Unrecorded rolledBack) {
            return rolledBack.result;
        }
    }

    @SuppressWarnings("NullAway") // It does not see that the body may return null.
    private @Nullable Object recordAny(MethodInvocation call) {
        return returnsStage
                ? callAsync(call, () -> (CompletionStage<?>) proceed(call))
                : call(call, () -> proceed(call));
    }

    @SuppressWarnings("NullAway") // It does not see that the body may return null.
    private @Nullable Object recordUnless(MethodInvocation call, UnlessCheck check) {
        if (returnsStage) {
            return check.deliverWhenDone(callAsync(call, () -> {
                CompletionStage<?> stage = (CompletionStage<?>) proceed(call);
                return (stage != null ? stage : CompletableFuture.completedFuture(null)).thenApply(check::screen);
            }));
        }
        try {
            Object recorded = call(call, () -> check.screen(proceed(call)));
            OnceTransaction transaction = followsTransactions ? Transactions.current() : null;
            return transaction == null ? check.deliver(recorded) : check.deliverIn(transaction, recorded);
        } catch (UnlessCheck.Excluded excluded) {
            return excluded.result;
        }
    }

    private @Nullable Object call(MethodInvocation call, ThrowingSupplier<@Nullable Object, RuntimeException> body) {
        return fingerprint == null
                ? operation.call(keyOf(call), body)
                : operation.call(keyOf(call), fingerprint.of(call), body);
    }

    private CompletableFuture<?> callAsync(
            MethodInvocation call, ThrowingSupplier<CompletionStage<?>, RuntimeException> body) {
        return fingerprint == null
                ? operation.callAsync(keyOf(call), body)
                : operation.callAsync(keyOf(call), fingerprint.of(call), body);
    }

    /** The operation refuses a null key, with its name in the message. */
    @SuppressWarnings("NullAway")
    private Object keyOf(MethodInvocation call) {
        return key == null ? List.of() : key.of(call);
    }

    /** Lets whatever the method throws pass as it is; the proxy knows what the method declares. */
    @SuppressWarnings("unchecked")
    private <E extends Throwable> @Nullable Object proceed(MethodInvocation call) throws E {
        try {
            return OwnTransaction.proceed(call, operation.name());
        } catch (Throwable failure) {
            throw (E) failure;
        }
    }
}
