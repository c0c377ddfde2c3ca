package dev.extrafun.testing;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A one-time latch whose waits are bounded and fail the test. */
public final class Signal {

    /** Far longer than any step takes, even on a loaded machine. */
    public static final Duration PATIENCE = Duration.ofSeconds(30);

    private final CountDownLatch latch = new CountDownLatch(1);

    /** Blocks until interrupted, as a stuck remote call would. */
    @SuppressWarnings("TypeParameterUnusedInFormals") // it never returns
    public static <T> T hang() throws InterruptedException {
        new Signal().await();
        throw new AssertionError("unreachable");
    }

    public void fire() {
        latch.countDown();
    }

    public boolean hasFired() {
        return latch.getCount() == 0;
    }

    public void await() throws InterruptedException {
        if (!latch.await(PATIENCE.toNanos(), TimeUnit.NANOSECONDS)) {
            throw new AssertionError("No signal within " + PATIENCE);
        }
    }

    /** Waits as a body that swallows interrupts does, and returns whether there was one. */
    public boolean awaitIgnoringInterrupts() {
        boolean interrupted = false;
        while (true) {
            try {
                await();
                return interrupted;
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
    }

    /** Polls without sleeping or touching the interrupt flag. */
    public static void spinUntil(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("Not true within " + PATIENCE);
            }
            LockSupport.parkNanos(200_000);
        }
    }
}
