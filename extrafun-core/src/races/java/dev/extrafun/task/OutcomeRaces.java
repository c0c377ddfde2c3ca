package dev.extrafun.task;

import static dev.extrafun.testing.Schedules.explore;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.extrafun.testing.Actor;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class OutcomeRaces {

    private static final Duration LIMIT = Duration.ofHours(1);

    private final ManualKeeper keeper = new ManualKeeper();

    OutcomeRaces() throws ReflectiveOperationException {}

    @Test
    void oneOfResultExpiryAndCancelWinsAndEveryObserverAgrees() {
        explore(List.of("result", "expired", "cancelled"), () -> {
            keeper.reset();
            Workers workers = new Workers(1, Workers.NO_REST);
            WorkerTask<String> task = workers.submit(LIMIT, () -> "result");
            Actor<Void> expiry = Actor.run(task::expire);
            Actor<Boolean> cancel = Actor.call(() -> task.cancel(true));

            String first = outcomeOf(task);
            String ofFuture = outcomeOf(task.toCompletableFuture());
            expiry.join();
            boolean cancelWon = cancel.join();
            workers.finish();

            assertEquals(first, ofFuture);
            assertEquals(first, outcomeOf(task));
            assertEquals(first.equals("cancelled"), cancelWon);
            RunnerStatistics statistics = workers.statistics;
            assertEquals(1, statistics.succeeded.sum() + statistics.expired.sum() + statistics.cancelled.sum());
            assertTrue(task.hasStopped() && statistics.overdue.isEmpty());
            return first;
        });
    }

    @Test
    void aCallThatCommittedReturnsAndAHookRunsOnlyForOneThatDidNot() {
        explore(List.of("committed, returned, 0 hooks", "stopped, expired, 1 hooks"), () -> {
            keeper.reset();
            AtomicReference<Actor<Void>> expiry = new AtomicReference<>();
            AtomicBoolean committed = new AtomicBoolean();
            AtomicInteger hooks = new AtomicInteger();
            Actor<String> caller = Actor.call(() -> {
                try {
                    return InlineScope.within(TaskOptions.defaults(new RunnerStatistics(false)), LIMIT, () -> {
                        TaskContext context = TaskContext.current();
                        expiry.set(Actor.run(() -> ManualKeeper.expire(context)));
                        try (Registration hook = context.onCancel(hooks::incrementAndGet)) {
                            context.commit();
                        }
                        committed.set(true);
                        return Thread.currentThread().isInterrupted() ? "interrupted" : "returned";
                    });
                } catch (DeadlineExceededException e) {
                    return "expired";
                }
            });

            String outcome = caller.join();
            expiry.get().join();
            return (committed.get() ? "committed, " : "stopped, ") + outcome + ", " + hooks.get() + " hooks";
        });
    }

    @Test
    void aChildThatStartsAsItsParentExpiresDoesNotEscape() {
        explore(List.of("expired"), () -> {
            keeper.reset();
            Workers workers = new Workers(1, Workers.NO_REST);
            TaskOptions options = TaskOptions.defaults(workers.statistics);
            AtomicReference<Task<String>> child = new AtomicReference<>();
            Actor<String> parent = Actor.call(() -> {
                try {
                    return InlineScope.within(options.withoutInterrupt(), LIMIT, () -> {
                        TaskContext context = TaskContext.current();
                        Actor<Void> expiry = Actor.run(() -> ManualKeeper.expire(context));
                        child.set(startPending(workers, options));
                        expiry.join();
                        return "returned";
                    });
                } catch (DeadlineExceededException e) {
                    return "expired";
                }
            });

            assertEquals("expired", parent.join());
            workers.finish();
            return child.get().isDone() ? outcomeOf(child.get()) : "still running";
        });
    }

    /** A task that only a stop can end. */
    private static Task<String> startPending(Workers workers, TaskOptions options) {
        WorkerTask<String> task = WorkerTask.create(workers.pool, options, LIMIT, CompletableFuture::new, true);
        task.start();
        return task;
    }

    private static String outcomeOf(Future<String> future) throws InterruptedException {
        try {
            return future.get();
        } catch (CancellationException e) {
            return "cancelled";
        } catch (ExecutionException e) {
            return e.getCause() instanceof DeadlineExceededException ? "expired" : e.toString();
        }
    }
}
