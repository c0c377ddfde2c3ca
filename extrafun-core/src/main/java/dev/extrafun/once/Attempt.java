package dev.extrafun.once;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** One caller's hold on a key, as the other callers in this process see it. Created on the thread that runs the body. */
final class Attempt {

    final @Nullable Object fingerprint;

    private final CountDownLatch returned = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile @Nullable Thread thread = Thread.currentThread();
    private volatile @Nullable CompletableFuture<?> stage;

    Attempt(@Nullable Object fingerprint) {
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

    void awaitEnd(Patience patience) {
        await(ended, patience);
    }

    /**
     * Blocks only for as long as running the body would have.
     *
     * @return the stage to follow, or null if the attempt has ended
     */
    @Nullable
    CompletableFuture<?> awaitStage(Patience patience) {
        await(returned, patience);
        return ended.getCount() == 0 ? null : stage;
    }

    private void await(CountDownLatch latch, Patience patience) {
        if (thread == Thread.currentThread()) {
            throw patience.reentered();
        }
        patience.await(latch);
    }
}
