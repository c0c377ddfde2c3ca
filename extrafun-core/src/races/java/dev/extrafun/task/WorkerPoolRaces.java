package dev.extrafun.task;

import static dev.extrafun.testing.Schedules.explore;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.extrafun.testing.Actor;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A lost task shows as a wait that cannot end. */
class WorkerPoolRaces {

    @ParameterizedTest
    @ValueSource(longs = {Workers.NO_REST, Workers.REST_RUNS_OUT, Workers.REST})
    void aTaskThatArrivesAsTheOnlyWorkerStandsDownRuns(long keepAlive) {
        explore(List.of("first, second"), () -> {
            Workers workers = new Workers(1, keepAlive);
            String outcome = workers.submit(null, () -> "first").fetch() + ", "
                    + workers.submit(null, () -> "second").fetch();
            workers.finish();
            return outcome;
        });
    }

    /** The holder stands for a virtual thread that gets no carrier until the expiry has been carried out. */
    @Test
    void anExpiryDoesNotWaitForThePoolsLockAndStillEmptiesTheQueue() throws ReflectiveOperationException {
        ManualKeeper keeper = new ManualKeeper();
        Field lockOfPool = WorkerPool.class.getDeclaredField("lock");
        lockOfPool.setAccessible(true);
        explore(List.of("withdrawn"), () -> {
            keeper.reset();
            Workers workers = new Workers(1, Workers.NO_REST);
            CountDownLatch release = new CountDownLatch(1);
            var unused = workers.submit(null, () -> {
                release.await();
                return null;
            });
            WorkerTask<String> queued = workers.submit(Duration.ofHours(1), () -> "ran");
            DelegatingLock lock = (DelegatingLock) lockOfPool.get(workers.pool);
            Actor<Void> expiry = Actor.run(queued::expire);

            lock.lock();
            expiry.join();
            lock.unlock();

            release.countDown();
            workers.finish();
            return queued.hasStopped() && queued.outcome() instanceof Outcome.Expired ? "withdrawn" : "left";
        });
    }

    @Test
    void anActionThatIsDelegatedAsTheLockIsReleasedRuns() {
        explore(List.of("by the holder", "by its own thread"), () -> {
            DelegatingLock lock = new DelegatingLock();
            AtomicReference<Thread> ranOn = new AtomicReference<>();
            lock.lock();
            Actor<Void> other = Actor.run(() -> lock.runOrDelegate(() -> ranOn.set(Thread.currentThread())));
            // A read of shared state, since the model checker switches no threads inside the JDK's lock.
            assertNull(ranOn.get(), "The action ran while another thread held the lock");
            lock.unlock();
            other.join();
            if (ranOn.get() == null) {
                return "never";
            }
            return ranOn.get() == Thread.currentThread() ? "by the holder" : "by its own thread";
        });
    }

    @Test
    void aTaskBehindABlockedOneGetsAWorkerOfItsOwn() {
        explore(List.of("released"), () -> {
            Workers workers = new Workers(2, Workers.NO_REST);
            CountDownLatch release = new CountDownLatch(1);
            WorkerTask<String> blocked = workers.submit(null, () -> {
                release.await();
                return "released";
            });
            workers.submit(null, () -> {
                        release.countDown();
                        return null;
                    })
                    .await();
            String outcome = blocked.fetch();
            workers.finish();
            return outcome;
        });
    }
}
