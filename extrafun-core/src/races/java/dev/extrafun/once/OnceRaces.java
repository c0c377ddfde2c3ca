package dev.extrafun.once;

import static dev.extrafun.testing.Schedules.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.extrafun.testing.Actor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class OnceRaces {

    /** With room for one key, a place that is counted twice or never given back shows as a refusal. */
    private static OnceOperation<String> operation() {
        return OnceRunner.builder().maxKeys(1).build().operation("charge").inMemory();
    }

    @Test
    void threeCallersShareOneRun() {
        explore(List.of("a a a, 1 run", "b b b, 1 run", "c c c, 1 run"), () -> {
            OnceOperation<String> once = operation();
            AtomicInteger runs = new AtomicInteger();
            Actor<String> a = Actor.call(() -> once.call(7, () -> counted(runs, "a")));
            Actor<String> b = Actor.call(() -> once.call(7, () -> counted(runs, "b")));
            String c = once.call(7, () -> counted(runs, "c"));
            return a.join() + " " + b.join() + " " + c + ", " + runs.get() + " run";
        });
    }

    @Test
    void aFailureFreesTheKeyForOneOfTheOthers() {
        explore(List.of("b", "c"), () -> {
            OnceOperation<String> once = operation();
            AtomicInteger runs = new AtomicInteger();
            Actor<String> failing = Actor.call(() -> {
                try {
                    return once.call(7, () -> {
                        throw new IOException("declined");
                    });
                } catch (IOException e) {
                    return null;
                }
            });
            Actor<String> b = Actor.call(() -> once.call(7, () -> counted(runs, "b")));
            String result = once.call(7, () -> counted(runs, "c"));

            assertEquals(result, b.join());
            String replayed = failing.join();
            assertEquals(result, replayed == null ? result : replayed);
            assertEquals(1, runs.get());
            return result;
        });
    }

    @Test
    void forgetAllowsOneMoreRunOnlyIfItDroppedAResult() {
        explore(List.of("kept, 1 run", "dropped, 2 run"), () -> {
            OnceOperation<String> once = operation();
            AtomicInteger runs = new AtomicInteger();
            Actor<String> a = Actor.call(() -> once.call(7, () -> counted(runs, "a")));
            Actor<String> b = Actor.call(() -> once.call(7, () -> counted(runs, "b")));
            boolean dropped = once.forget(7);
            a.join();
            b.join();
            once.call(7, () -> counted(runs, "c"));
            return (dropped ? "dropped, " : "kept, ") + runs.get() + " run";
        });
    }

    @Test
    void theShortcutWithoutAKeyForgetsWithTheRest() {
        explore(List.of("kept, first", "dropped, none"), () -> {
            OnceOperation<String> once = operation();
            Actor<String> caller = Actor.call(() -> once.call(() -> "first"));
            boolean dropped = once.forget(List.of());
            caller.join();
            return (dropped ? "dropped, " : "kept, ") + once.replayOr("none");
        });
    }

    private static String counted(AtomicInteger runs, String result) {
        runs.incrementAndGet();
        return result;
    }
}
