package dev.extrafun.spring.once;

import dev.extrafun.internal.FailsAfterCommit;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceTransaction;
import dev.extrafun.spring.internal.expression.CallExpression;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Applies {@code unless} to one call. An excluded result passes the operation as a failure, which frees the key. */
final class UnlessCheck {

    private final CallExpression condition;
    private final MethodInvocation call;

    /** What the condition threw. It waits until the result is on record, or finished work would run again. */
    private volatile @Nullable RuntimeException failure;

    UnlessCheck(CallExpression condition, MethodInvocation call) {
        this.condition = condition;
        this.call = call;
    }

    /** Runs inside the operation: returns a result that is to be recorded, and throws {@link Excluded} for any other. */
    @Nullable
    Object screen(@Nullable Object result) {
        Object value = result instanceof Optional<?> optional ? optional.orElse(null) : result;
        Object excluded;
        try {
            excluded = condition.of(call, Collections.singletonMap("result", value));
        } catch (RuntimeException e) {
            failure = e;
            return result;
        }
        if (Boolean.TRUE.equals(excluded)) {
            throw new Excluded(result);
        }
        return result;
    }

    /** Like {@link #deliver} inside a transaction, which an exception would roll back together with the record. */
    @Nullable
    Object deliverIn(OnceTransaction transaction, @Nullable Object recorded) {
        RuntimeException thrown = failure;
        if (thrown != null && transaction.enclosing() == null && transaction instanceof FailsAfterCommit last) {
            last.failAfterCommit(thrown);
        } else if (thrown != null) {
            LogFactory.getLog(Once.class).error("The condition 'unless' of " + call.getMethod() + " failed", thrown);
        }
        return recorded;
    }

    /** Runs after the operation, on the result that it has recorded. */
    @Nullable
    Object deliver(@Nullable Object recorded) {
        RuntimeException thrown = failure;
        if (thrown != null) {
            throw thrown;
        }
        return recorded;
    }

    /** Runs after the operation, and turns the failure of its future back into the excluded result. */
    @SuppressWarnings("NullAway") // It does not see that a future may hold null.
    CompletableFuture<?> deliverWhenDone(CompletableFuture<?> outcome) {
        return outcome.handle((recorded, thrown) -> {
            if (thrown == null) {
                return deliver(recorded);
            }
            Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
            if (cause instanceof Excluded excluded) {
                return excluded.result;
            }
            throw new CompletionException(cause);
        });
    }

    /** Carries a result past the operation. */
    static final class Excluded extends RuntimeException {

        private static final long serialVersionUID = 1L;

        final transient @Nullable Object result;

        private Excluded(@Nullable Object result) {
            super("The result is excluded by 'unless'", null, false, false);
            this.result = result;
        }
    }
}
