package dev.extrafun.task;

import static dev.extrafun.testing.Schedules.explore;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.extrafun.testing.Actor;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeeperRaces {

    private final ManualKeeper keeper = new ManualKeeper();

    KeeperRaces() throws ReflectiveOperationException {}

    /** One limit ends before the keeper's next tick, and one after it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 60_000})
    void theKeeperNeverPlansToSleepPastADeadline(long millis) {
        explore(List.of("in the heap", "in the inbox"), () -> {
            keeper.reset();
            TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));
            return Actor.call(() -> {
                        Actor<Void> rounds = Actor.run(() -> {
                            keeper.round(false);
                            keeper.round(true);
                        });
                        // The second call shares this one's note, unless the keeper has read it by then.
                        InlineScope.within(options, Duration.ofHours(1), () -> "done");
                        return InlineScope.within(options, Duration.ofMillis(millis), () -> {
                            rounds.join();
                            return whereTheKeeperHas(ManualKeeper.scopeOf(TaskContext.current()));
                        });
                    })
                    .join();
        });
    }

    private String whereTheKeeperHas(Scope scope) throws ReflectiveOperationException {
        String place = scope.heapIndex >= 0 ? "in the heap" : "in the inbox";
        assertTrue(keeper.nextRound() <= scope.deadline, "The keeper sleeps past the deadline");
        keeper.round(true);
        assertTrue(scope.heapIndex >= 0, "The keeper's next round does not find the scope");
        assertTrue(keeper.nextRound() <= scope.deadline, "The keeper then sleeps past the deadline");
        return place;
    }
}
