package dev.extrafun.lazy;

import static dev.extrafun.testing.Schedules.explore;

import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.ManualKeeper;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Actor;
import dev.extrafun.testing.Schedules;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

class LazyOptionalRaces {

    @Test
    void setWinsOverALoad() {
        explore(List.of("set", "loaded"), () -> {
            LazyOptional<String> lazy = LazyOptional.loadedBy("rates", () -> "loaded");
            Actor<String> first = Actor.call(lazy::get);
            Actor<String> second = Actor.call(lazy::get);
            lazy.set("set");
            second.join();
            String seen = first.join();
            return lazy.get().equals("set") ? seen : "the load overwrote set";
        });
    }

    @Test
    void whatWasReadBeforeClearIsNotServedAfterIt() {
        explore(List.of("old, then new", "new, then new"), () -> {
            AtomicReference<String> source = new AtomicReference<>("old");
            LazyOptional<String> lazy = LazyOptional.loadedBy("rates", source::get);
            Actor<String> updater = Actor.call(() -> {
                source.set("new");
                lazy.clear();
                return lazy.get();
            });
            String early = lazy.get();
            String afterClear = updater.join();
            return afterClear.equals(lazy.get()) ? early + ", then " + afterClear : "the value changed back";
        });
    }

    @Test
    void threeCallersShareOneLoad() {
        explore(List.of("1 1 1"), () -> {
            LazyOptional<Integer> lazy = LazyOptional.loadedBy("rates", new AtomicInteger()::incrementAndGet);
            Actor<Integer> first = Actor.call(lazy::get);
            Actor<Integer> second = Actor.call(lazy::get);
            return lazy.get() + " " + first.join() + " " + second.join();
        });
    }

    @Test
    void aWaiterNeverGetsTheExpiryOfTheCallerThatLoads() throws ReflectiveOperationException {
        ManualKeeper keeper = new ManualKeeper();
        TaskRunner tasks = TaskRunner.builder().build().withoutInterrupt();
        explore(List.of("expired, loaded", "loaded, loaded"), () -> {
            keeper.reset();
            LazyOptional<String> lazy = LazyOptional.loadedBy("rates", () -> {
                TaskContext.current().checkpoint();
                return "loaded";
            });
            AtomicReference<Actor<Void>> expiry = new AtomicReference<>();
            Actor<String> waiter = Actor.call(lazy::get);
            Actor<String> timed = Actor.call(() -> {
                try {
                    return tasks.within(Duration.ofHours(1), () -> {
                        TaskContext context = TaskContext.current();
                        expiry.set(Actor.run(() -> ManualKeeper.expire(context)));
                        return lazy.get();
                    });
                } catch (DeadlineExceededException e) {
                    return "expired";
                }
            });
            String outcome = timed.join() + ", " + waiter.join();
            expiry.get().join();
            return outcome;
        });
    }

    @Test
    void everyMixOfCallsActsAsIfTheyTookTurns() {
        new ModelCheckingOptions()
                .threads(3)
                .actorsPerThread(2)
                .actorsBefore(1)
                .actorsAfter(1)
                .iterations(Math.max(1, Schedules.COUNT / 10))
                .invocationsPerIteration(100)
                .check(Calls.class);
    }

    /** Lincheck draws scenarios from these, and compares the results with those of every serial order. */
    public static final class Calls {

        private final LazyOptional<Integer> lazy = LazyOptional.loadedBy("rates", () -> 0);

        @Operation
        public int get() {
            return lazy.get();
        }

        @Operation
        public void set(@Param(gen = IntGen.class, conf = "1:3") int value) {
            lazy.set(value);
        }

        @Operation
        public void clear() {
            lazy.clear();
        }

        @Operation
        public int peek() {
            return lazy.peek().orElse(-1);
        }
    }
}
