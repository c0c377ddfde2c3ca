package dev.extrafun.lazy;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LazyOptionalRaceTest {

    private final TaskRunner tasks =
            TaskRunner.builder().shutdownGrace(Duration.ZERO).build();
    private final Signal loading = new Signal();
    private final Signal release = new Signal();
    private final AtomicInteger loads = new AtomicInteger();

    @AfterEach
    void close() {
        release.fire();
        tasks.close();
    }

    /** The first load blocks until it is released, and ends as {@code ending} does. */
    private LazyOptional<String> firstLoadBlocks(Callable<String> ending) {
        return LazyOptional.loadedBy("slow", () -> {
            if (loads.incrementAndGet() > 1) {
                return "second load";
            }
            loading.fire();
            release.awaitIgnoringInterrupts();
            return ending.call();
        });
    }

    private CancellableTask<String> leaderOf(LazyOptional<String> lazy) throws InterruptedException {
        var leader = tasks.withCancel(lazy::get);
        loading.await();
        return leader;
    }

    private CancellableTask<String> waiterFor(LazyOptional<String> lazy) {
        AtomicReference<Thread> thread = new AtomicReference<>();
        var waiter = tasks.withCancel(() -> {
            thread.set(Thread.currentThread());
            return lazy.get();
        });
        Signal.spinUntil(() -> thread.get() != null && thread.get().getState() == Thread.State.WAITING);
        return waiter;
    }

    @Test
    void aWaiterOnTheCommonPoolRunsNobodyElsesWork() throws Exception {
        var lazy = firstLoadBlocks(() -> "loaded");
        var leader = leaderOf(lazy);
        ForkJoinPool pool = ForkJoinPool.commonPool();
        AtomicReference<Thread> waiting = new AtomicReference<>();
        AtomicReference<Future<Boolean>> unrelated = new AtomicReference<>();
        Future<?> waiter = pool.submit(() -> {
            unrelated.set(
                    CompletableFuture.supplyAsync(() -> Thread.currentThread().equals(waiting.get()), pool));
            waiting.set(Thread.currentThread());
            assertThat(lazy.get()).isEqualTo("loaded");
            waiting.set(null);
        });
        Signal.spinUntil(() -> waiting.get() != null && waiting.get().getState() == Thread.State.WAITING);
        release.fire();

        assertThat(leader.fetch()).isEqualTo("loaded");
        waiter.get();
        assertThat(unrelated.get().get()).as("ran inside the wait").isFalse();
    }

    @Test
    void concurrentCallersShareOneLoad() throws Exception {
        var lazy = firstLoadBlocks(() -> "loaded");
        var leader = leaderOf(lazy);
        var waiters = Stream.generate(() -> waiterFor(lazy)).limit(16).toList();

        release.fire();

        assertThat(leader.fetch()).isEqualTo("loaded");
        assertThat(waiters).allMatch(waiter -> waiter.fetch().equals("loaded"));
        assertThat(loads).hasValue(1);
    }

    @Test
    void concurrentCallersShareOneFailure() throws Exception {
        var lazy = firstLoadBlocks(() -> {
            throw new IOException("down");
        });
        var leader = leaderOf(lazy);
        var waiter = waiterFor(lazy);

        release.fire();

        assertThatThrownBy(leader::fetch).hasRootCauseMessage("down");
        assertThatThrownBy(waiter::fetch).hasRootCauseMessage("down");
        assertThat(lazy.get()).isEqualTo("second load");
    }

    @ParameterizedTest
    @ValueSource(strings = {"7", "fails"})
    void setWinsOverALoadUnderWay(String text) throws Exception {
        var lazy = firstLoadBlocks(() -> Integer.valueOf(text).toString());
        var leader = leaderOf(lazy);
        var waiter = waiterFor(lazy);

        lazy.set("set");

        assertThat(waiter.fetch()).isEqualTo("set");
        release.fire();
        assertThat(leader.fetch()).isEqualTo("set");
        assertThat(lazy.get()).isEqualTo("set");
    }

    @Test
    void anExplicitLoadRunsItsOwnLoaderAndWinsOverAnOlderLoad() throws Exception {
        var lazy = firstLoadBlocks(() -> "older");
        var leader = leaderOf(lazy);

        assertThat(tasks.within(ofSeconds(10), () -> lazy.load(() -> "newer"))).isEqualTo("newer");
        release.fire();

        assertThat(leader.fetch()).isEqualTo("older");
        assertThat(lazy.get()).isEqualTo("newer");
    }

    @Test
    void anOlderLoadIsKeptIfTheExplicitOneFails() throws Exception {
        var lazy = firstLoadBlocks(() -> "older");
        var leader = leaderOf(lazy);

        assertThatThrownBy(() -> tasks.within(ofSeconds(10), () -> lazy.load(() -> "x".repeat(-1))))
                .isInstanceOf(IllegalArgumentException.class);
        var waiter = waiterFor(lazy);
        release.fire();

        assertThat(List.of(leader.fetch(), waiter.fetch(), lazy.get())).containsOnly("older");
    }

    @Test
    void anOlderLoadThatEndsFirstServesUntilTheExplicitOneEnds() throws Exception {
        var lazy = firstLoadBlocks(() -> "older");
        var leader = leaderOf(lazy);

        tasks.runWithin(
                ofSeconds(10),
                () -> lazy.load(() -> {
                    release.fire();
                    leader.await();
                    return lazy.get() + ", then newer";
                }));

        assertThat(lazy.get()).isEqualTo("older, then newer");
    }

    @Test
    void setWinsOverEveryLoadUnderWay() throws Exception {
        var lazy = firstLoadBlocks(() -> "older");
        var leader = leaderOf(lazy);

        String explicit = tasks.within(
                ofSeconds(10),
                () -> lazy.load(() -> {
                    lazy.set("set");
                    return "newer";
                }));
        release.fire();

        assertThat(List.of(explicit, leader.fetch(), lazy.get())).containsOnly("set");
    }

    @Test
    void aLoadThatBeganBeforeClearIsNotKept() throws Exception {
        var lazy = firstLoadBlocks(() -> "stale");
        var leader = leaderOf(lazy);

        lazy.clear();
        release.fire();

        assertThat(leader.fetch()).isEqualTo("stale");
        assertThat(lazy.get()).isEqualTo("second load");
    }

    @Test
    void aWaiterTakesOverFromACancelledCallerWhoseLoaderGoesOn() throws Exception {
        var lazy = firstLoadBlocks(() -> "late");
        var leader = leaderOf(lazy);
        var waiter = waiterFor(lazy);

        leader.cancel();

        assertThat(waiter.fetch()).isEqualTo("second load");
        release.fire();
        assertThat(leader.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(lazy.get()).isEqualTo("second load");
    }

    @Test
    void aLateResultIsKeptIfNobodyTookOver() throws Exception {
        var lazy = firstLoadBlocks(() -> "late");
        var leader = leaderOf(lazy);

        leader.cancel();
        release.fire();

        assertThat(leader.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(lazy.get()).isEqualTo("late");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWaiterTakesOverFromAnInterruptedCaller(boolean wrapped) throws Exception {
        var lazy = firstLoadBlocks(() -> {
            if (!wrapped) {
                throw new InterruptedException();
            }
            Thread.currentThread().interrupt();
            throw new CancellationException();
        });
        var leaderKeptFlag = tasks.withCancel(
                () -> catchThrowable(lazy::get) instanceof CancellationException && Thread.interrupted());
        loading.await();
        var waiter = waiterFor(lazy);

        release.fire();

        assertThat(leaderKeptFlag.fetch()).isTrue();
        assertThat(waiter.fetch()).isEqualTo("second load");
    }

    @Test
    void aWaitersDeadlineLeavesTheLoadAlone() throws Exception {
        var lazy = firstLoadBlocks(() -> "loaded");
        var leader = leaderOf(lazy);

        assertThatThrownBy(() -> tasks.within(ofMillis(20), lazy::get)).isInstanceOf(DeadlineExceededException.class);

        release.fire();
        assertThat(leader.fetch()).isEqualTo("loaded");
    }

    @Test
    void aCycleOnOneThreadIsNamed() {
        AtomicReference<LazyOptional<String>> a = new AtomicReference<>();
        LazyOptional<String> b = LazyOptional.loadedBy("b", () -> a.get().get());
        a.set(LazyOptional.loadedBy("a", b::get));

        assertThatIllegalStateException().isThrownBy(a.get()::get).withMessageContaining("a -> b -> a");

        b.set("mended");
        assertThat(a.get().get()).isEqualTo("mended");
    }

    @Test
    void aCycleAcrossThreadsIsNamed() {
        CyclicBarrier allLoading = new CyclicBarrier(3);
        List<LazyOptional<String>> ring = new ArrayList<>();
        for (String id : List.of("a", "b", "c")) {
            int next = (ring.size() + 1) % 3;
            ring.add(LazyOptional.loadedBy(id, () -> {
                allLoading.await(30, TimeUnit.SECONDS);
                return ring.get(next).get();
            }));
        }

        var callers = ring.stream().map(lazy -> tasks.withTimeout(lazy::get)).toList();

        for (var caller : callers) {
            assertThatThrownBy(caller::fetch).hasMessageMatching(".*cycle: (.) -> . -> . -> \\1\\..*");
        }
    }

    @Test
    void aCallerThatIsAlreadyCancelledStartsNoLoad() throws Exception {
        LazyOptional<Integer> lazy = LazyOptional.loadedBy("counted", loads::incrementAndGet);
        var caller = tasks.withCancel(() -> {
            loading.fire();
            release.awaitIgnoringInterrupts();
            return lazy.get();
        });
        loading.await();
        caller.cancel();
        release.fire();

        assertThat(caller.awaitStopped(Signal.PATIENCE)).isTrue();
        assertThat(loads).hasValue(0);
    }
}
