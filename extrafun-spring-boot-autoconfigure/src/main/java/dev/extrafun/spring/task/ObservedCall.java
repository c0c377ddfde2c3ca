package dev.extrafun.spring.task;

import dev.extrafun.spring.internal.TraceEvents;
import dev.extrafun.spring.task.CallTimers.Outcome;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.internal.RunnerRejectedException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.ObjLongConsumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Surrounds a method's limit, to time each call and to show an expiry in the caller's trace. */
final class ObservedCall implements MethodInterceptor {

    private final MethodInterceptor limit;
    private final String name;
    private final boolean returnsStage;
    private final @Nullable CallTimers timers;
    private final ObjLongConsumer<Outcome> timer;
    private final @Nullable TraceEvents traces;

    ObservedCall(
            MethodInterceptor limit,
            String name,
            boolean returnsStage,
            @Nullable CallTimers timers,
            @Nullable TraceEvents traces) {
        this.limit = limit;
        this.name = name;
        this.returnsStage = returnsStage;
        this.timers = timers;
        this.timer = timers == null ? (outcome, nanos) -> {} : timers.of(name);
        this.traces = traces;
    }

    @Override
    @SuppressWarnings(
            "FutureReturnValueIgnored") // the caller gets the stage itself, so that its cancel reaches the task
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (traces == null && (timers == null || !timers.isRecording())) {
            return limit.invoke(call);
        }
        long start = System.nanoTime();
        Object result;
        try {
            result = limit.invoke(call);
        } catch (Throwable thrown) {
            record(outcomeOf(thrown, TaskContext.current()), start, expiryEvent());
            throw thrown;
        }
        if (returnsStage && result instanceof CompletionStage<?> stage) {
            // The stage completes on another thread, which has neither the caller's trace nor its limits.
            Runnable expiryEvent = expiryEvent();
            TaskContext callers = TaskContext.current();
            stage.whenComplete((value, failure) -> record(outcomeOf(failure, callers), start, expiryEvent));
        } else {
            timer.accept(Outcome.SUCCEEDED, System.nanoTime() - start);
        }
        return result;
    }

    private Runnable expiryEvent() {
        return traces == null ? () -> {} : traces.expiryOf(name);
    }

    private void record(Outcome outcome, long start, Runnable expiryEvent) {
        timer.accept(outcome, System.nanoTime() - start);
        if (outcome == Outcome.EXPIRED) {
            expiryEvent.run();
        }
    }

    private Outcome outcomeOf(@Nullable Throwable failure, TaskContext callers) {
        if (failure == null) {
            return Outcome.SUCCEEDED;
        }
        if (failure instanceof CompletionException wrapper && wrapper.getCause() != null && returnsStage) {
            return outcomeOf(wrapper.getCause(), callers);
        }
        // The expiry of a limit inside the method is a failure like any other.
        if (failure instanceof DeadlineExceededException expiry
                && (expiry.name().equals(name) || callers.isCancelled())) {
            return Outcome.EXPIRED;
        }
        if (failure instanceof CancellationException) {
            return Outcome.CANCELLED;
        }
        return failure instanceof RunnerRejectedException ? Outcome.REJECTED : Outcome.FAILED;
    }
}
