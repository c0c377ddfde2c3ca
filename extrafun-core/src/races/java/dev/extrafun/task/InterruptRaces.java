package dev.extrafun.task;

import static dev.extrafun.testing.Schedules.explore;

import dev.extrafun.function.ThrowingRunnable;
import dev.extrafun.testing.Actor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class InterruptRaces {

    private static final Duration LIMIT = Duration.ofHours(1);

    private final ManualKeeper keeper = new ManualKeeper();

    InterruptRaces() throws ReflectiveOperationException {}

    @Test
    void ourInterruptNeverOutlivesItsCall() {
        race(List.of("returned, flag clear", "expired, flag clear"), caller -> caller.within(() -> {}));
    }

    @Test
    void someoneElsesInterruptStays() {
        race(List.of("returned, flag set", "expired, flag set"), caller -> {
            Thread.currentThread().interrupt();
            return caller.within(() -> {});
        });
    }

    @Test
    void noInterruptOutlivesNestedCallsThatBothExpire() {
        race(
                List.of("returned, flag clear", "expired, flag clear"),
                caller -> caller.within(() -> caller.within(() -> {})));
    }

    @Test
    void aShieldHoldsTheInterruptBackAndNoLonger() {
        race(
                List.of("expired, flag clear"),
                caller -> caller.within(() -> {
                    Tasks.runShielded(() -> {
                        caller.step();
                        require(!Thread.currentThread().isInterrupted(), "interrupted behind the shield");
                    });
                    caller.awaitStops();
                    require(Thread.currentThread().isInterrupted(), "the expiry's interrupt was lost");
                }));
    }

    @Test
    void aCancelNeverReachesTheWorkersNextTask() {
        explore(List.of("cancelled, next undisturbed", "finished, next undisturbed"), () -> {
            keeper.reset();
            Workers workers = new Workers(1, Workers.NO_REST);
            Caller caller = new Caller();
            AtomicReference<WorkerTask<Boolean>> next = new AtomicReference<>();
            WorkerTask<String> first = workers.submit(null, () -> {
                // Shielded, so that it is not this task's child.
                next.set(Tasks.shielded(() -> workers.submit(null, () -> {
                    caller.awaitStops();
                    return Thread.currentThread().isInterrupted();
                })));
                Task<?> self = (Task<?>) ManualKeeper.scopeOf(TaskContext.current());
                caller.stopSoon(() -> self.cancel(true));
                return "finished";
            });

            workers.awaitThreads();
            return (first.isCancelled() ? "cancelled" : first.fetch())
                    + (next.get().fetch() ? ", next interrupted" : ", next undisturbed");
        });
    }

    private void race(List<String> outcomes, Calls calls) {
        explore(outcomes, () -> {
            keeper.reset();
            Caller caller = new Caller();
            Actor<String> actor = Actor.call(() -> {
                String outcome = calls.make(caller);
                caller.awaitStops();
                return outcome + (Thread.interrupted() ? ", flag set" : ", flag clear");
            });
            return actor.join();
        });
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }

    private interface Calls {
        String make(Caller caller) throws Exception;
    }

    /** Makes calls whose limit may run out at any moment after their body has begun. */
    private static final class Caller {

        private final TaskOptions options = TaskOptions.defaults(new RunnerStatistics(false));
        private final AtomicInteger pendingStops = new AtomicInteger();

        String within(ThrowingRunnable<Exception> body) throws Exception {
            try {
                return InlineScope.within(options, LIMIT, () -> {
                    TaskContext context = TaskContext.current();
                    stopSoon(() -> ManualKeeper.expire(context));
                    body.run();
                    return "returned";
                });
            } catch (DeadlineExceededException e) {
                return e.getCause() == null ? "expired" : e.getCause().toString();
            }
        }

        void stopSoon(Runnable stop) {
            pendingStops.incrementAndGet();
            Actor.run(() -> {
                stop.run();
                pendingStops.decrementAndGet();
            });
        }

        /** A point at which the model checker can switch threads. */
        void step() {
            pendingStops.addAndGet(0);
        }

        /** Spins, since a join would consume the flag. */
        void awaitStops() {
            while (pendingStops.get() > 0) {
                Thread.onSpinWait();
            }
        }
    }
}
