package dev.extrafun.once;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** The call that holds a key, as the other callers in this process see it. Created on the thread that runs the body. */
final class RunningCall {

    final @Nullable Object fingerprint;

    private final CountDownLatch returned = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile @Nullable Thread thread = Thread.currentThread();
    private volatile @Nullable CompletableFuture<?> stage;

    RunningCall(@Nullable Object fingerprint) {
        this.fingerprint = fingerprint;
    }

    /** The body has left its thread, and its work goes on until {@code stage} completes. */
    void continueIn(CompletableFuture<?> stage) {
        this.stage = stage;
        thread = null;
        returned.countDown();
    }

    /** Wakes the waiters, who look at the key afresh. */
    void end() {
        thread = null;
        returned.countDown();
        ended.countDown();
    }

    void awaitEnd(KeyWaiter waiter) {
        refuseReentry(waiter);
        waiter.await(ended);
    }

    /** Like {@link #awaitEnd}, but comes back after {@linkplain KeyWaiter#awaitForARound one round} at the latest. */
    void awaitEndForARound(KeyWaiter waiter) {
        refuseReentry(waiter);
        waiter.awaitForARound(ended);
    }

    /**
     * Blocks only for as long as running the body would have.
     *
     * @return the stage to follow, or null if the call has ended
     */
    @Nullable
    CompletableFuture<?> awaitStage(KeyWaiter waiter) {
        refuseReentry(waiter);
        waiter.await(returned);
        return pendingStage();
    }

    /** Like {@link #awaitStage}, but also returns null if the body is still running after one round. */
    @Nullable
    CompletableFuture<?> awaitStageForARound(KeyWaiter waiter) {
        refuseReentry(waiter);
        waiter.awaitForARound(returned);
        return pendingStage();
    }

    boolean isOnThisThread() {
        return thread == Thread.currentThread();
    }

    void refuseReentry(KeyWaiter waiter) {
        if (isOnThisThread()) {
            throw waiter.reentered();
        }
    }

    private @Nullable CompletableFuture<?> pendingStage() {
        return ended.getCount() == 0 ? null : stage;
    }
}
