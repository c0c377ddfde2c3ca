package dev.extrafun.state;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.memory.MemoryStore;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StateRaceTest {

    private final SnapshotStore snapshots = new MemoryStore().snapshots();
    private final StateRegistry registry = Tally.registryOn(snapshots, OnConflict.FAIL);
    private final ExecutorService threads = Executors.newCachedThreadPool();

    private final AtomicBoolean holdNext = new AtomicBoolean();
    private final CompletableFuture<Void> held = new CompletableFuture<Void>().orTimeout(60, SECONDS);
    private final CompletableFuture<Void> released = new CompletableFuture<Void>().orTimeout(60, SECONDS);

    /** Can be stopped between capturing its state and handing it over. */
    private final Tally slow = new Tally() {
        @Override
        public State store() {
            State captured = super.store();
            holdIfAsked();
            return captured;
        }
    };

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void aStaleCaptureDoesNotReplaceAnAcknowledgedStore() throws Exception {
        slow.startOn(registry, 1).count = 1;
        Future<?> stale = hold(registry::storeAll);

        slow.storeCounts(2);
        release(stale);

        assertThat(Tally.start(snapshots).count).isEqualTo(2);
    }

    @Test
    void aStaleCaptureDoesNotReplaceAStateFoundUnchanged() throws Exception {
        slow.startOn(registry, 1).storeCounts(1).count = 2;
        Future<?> stale = hold(registry::storeChanged);

        slow.count = 1;
        registry.storeChanged();
        release(stale);

        assertThat(Tally.start(snapshots).count).isEqualTo(1);
    }

    @Test
    void aCaptureFromBeforeARestoreIsTakenAgain() throws Exception {
        slow.startOn(registry, 1).count = 1;
        Tally.start(snapshots).storeCounts(50);
        Future<?> stale = hold(registry::storeAll);

        registry.restore("tally");
        slow.count++;
        release(stale);

        assertThat(Tally.start(snapshots).count).isEqualTo(51);
    }

    @Test
    void aStoreInTheMiddleOfARestoreDoesNotMakeTheRestoredStateLookStored() throws Exception {
        Tally tally = new Tally() {
            @Override
            public void restore(State state) {
                holdIfAsked();
                super.restore(state);
            }
        };
        tally.startOn(registry, 1).storeCounts(1);
        Future<?> restore = hold(() -> registry.restore("tally"));

        tally.storeCounts(2);
        release(restore);
        registry.storeChanged();

        assertThat(Tally.start(snapshots).count).isEqualTo(tally.count).isEqualTo(1);
    }

    @Test
    void aBeanMayStoreItselfUnderTheLockThatAnotherStoreWaitsFor() throws Exception {
        Tally guarded = new Tally() {
            @Override
            public State store() {
                held.complete(null);
                synchronized (this) {
                    return super.store();
                }
            }
        };
        guarded.startOn(registry, 1);

        FutureTask<Void> periodic = new FutureTask<>(registry::storeChanged, null);
        Future<?> request = threads.submit(() -> {
            synchronized (guarded) {
                threads.execute(periodic);
                held.join();
                guarded.storeCounts(1);
            }
        });

        request.get(60, SECONDS);
        periodic.get(60, SECONDS);
        assertThat(Tally.start(snapshots).count).isEqualTo(1);
    }

    @Test
    void underContentionEachStoreCoversTheChangesBeforeIt() throws Exception {
        AtomicLong counter = new AtomicLong();
        registry.register("tally", 1, (Storable<Tally.State>) () -> new Tally.State(counter.get(), ""));
        Callable<Void> caller = () -> {
            for (int i = 0; i < 200; i++) {
                long mine = counter.incrementAndGet();
                registry.store("tally");
                assertThat(Tally.start(snapshots).count).isGreaterThanOrEqualTo(mine);
            }
            return null;
        };

        for (Future<Void> done : threads.invokeAll(Collections.nCopies(4, caller))) {
            done.get();
        }
        assertThat(Tally.start(snapshots).count).isEqualTo(800);
    }

    private void holdIfAsked() {
        if (holdNext.getAndSet(false)) {
            held.complete(null);
            released.join();
        }
    }

    private Future<?> hold(Runnable operation) {
        holdNext.set(true);
        Future<?> running = threads.submit(operation);
        held.join();
        return running;
    }

    private void release(Future<?> operation) throws Exception {
        released.complete(null);
        operation.get(60, SECONDS);
    }
}
