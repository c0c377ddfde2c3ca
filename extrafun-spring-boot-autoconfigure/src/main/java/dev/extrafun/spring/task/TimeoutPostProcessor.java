package dev.extrafun.spring.task;

import dev.extrafun.spring.internal.TraceEvents;
import dev.extrafun.spring.support.AdvisingPostProcessor;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.Layer;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import java.lang.reflect.UndeclaredThrowableException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Turns {@link WithTimeout} into calls on a runner. */
final class TimeoutPostProcessor extends AdvisingPostProcessor<WithTimeout> {

    private static final long serialVersionUID = 1L;

    private final transient Environment environment;
    private final transient ObjectProvider<TaskRunners> runners;

    TimeoutPostProcessor(Environment environment, ObjectProvider<TaskRunners> runners) {
        super(WithTimeout.class, environment);
        this.environment = environment;
        this.runners = runners;
    }

    @Override
    protected Map<Layer, MethodInterceptor> adviceFor(AnnotatedMethod<WithTimeout> method) {
        reportUnfinishedResult(method);
        TaskRunner runner = runnerFor(method);
        Duration annotated = annotatedLimit(method);
        Duration limit =
                Objects.requireNonNullElse(runners.getObject().limitOverrides().of(method), annotated);
        if (limit.equals(LimitOverrides.OFF) && method.annotation().executor().isEmpty()) {
            return Map.of(Layer.TIMEOUT, observed(method, MethodInvocation::proceed));
        }
        MethodInterceptor timeout = method.returnsStage()
                ? call -> runner.withinStage(limit, () -> TimeoutPostProcessor.<CompletionStage<Object>>proceed(call))
                : call -> runner.within(limit, () -> proceed(call));
        return ClassUtils.isPresent(
                        "org.springframework.transaction.TransactionStatus",
                        getClass().getClassLoader())
                ? Map.of(Layer.TIMEOUT, observed(method, timeout), Layer.COMMIT_STEP, new CommitStep())
                : Map.of(Layer.TIMEOUT, observed(method, timeout));
    }

    /** The earliest limit wins, so a shorter one around the call leaves the callee's nothing to do. */
    @Override
    protected boolean covers(AnnotatedMethod<WithTimeout> caller, AnnotatedMethod<WithTimeout> callee) {
        WithTimeout inner = callee.annotation();
        return annotatedLimit(caller).compareTo(annotatedLimit(callee)) <= 0
                && (caller.annotation().interrupt() || !inner.interrupt())
                && (inner.executor().isEmpty()
                        || inner.executor().equals(caller.annotation().executor()));
    }

    @Override
    public void afterSingletonsInstantiated() {
        super.afterSingletonsInstantiated();
        runners.getObject().limitOverrides().refuseUnknownNames(beans());
    }

    private Duration annotatedLimit(AnnotatedMethod<WithTimeout> method) {
        String text = method.annotation().value();
        return text.isEmpty() ? runnerFor(method).timeout() : method.duration("limit", text, environment);
    }

    private void reportUnfinishedResult(AnnotatedMethod<WithTimeout> method) {
        Class<?> unfinished = UnfinishedResults.returnedBy(method);
        if (unfinished != null) {
            report(
                    method,
                    "it returns a " + unfinished.getSimpleName() + ", whose work goes on after the limit has ended",
                    "Return a CompletableFuture, or move the annotation to the bean's method that does that work.");
        }
    }

    /** An application without metrics and traces gets {@code timeout} itself. */
    private MethodInterceptor observed(AnnotatedMethod<WithTimeout> method, MethodInterceptor timeout) {
        CallTimers timers = beans().getBeanProvider(CallTimers.class).getIfUnique();
        TraceEvents traces = TraceEvents.of(beans());
        return timers == null && traces == null
                ? timeout
                : new ObservedCall(timeout, method.shortName(), method.returnsStage(), timers, traces);
    }

    private TaskRunner runnerFor(AnnotatedMethod<WithTimeout> method) {
        TaskRunners all = runners.getObject();
        String executor = method.annotation().executor();
        String registered = executor.isEmpty() ? null : all.executorName(executor);
        if (!executor.isEmpty() && registered == null) {
            throw method.mistake(
                    "there is no executor '" + executor + "'",
                    "Define " + TaskProperties.PREFIX + ".executors." + executor + ", or use one of "
                            + all.executorNames() + ".");
        }
        TaskRunner runner =
                registered == null ? all.defaultRunner() : all.named(registered).onWorker();
        if (runner == null) {
            throw method.mistake("the application has several TaskRunner beans", "Mark one of them @Primary.");
        }
        TaskRunner named = runner.named(method.shortName());
        return method.annotation().interrupt() ? named : named.withoutInterrupt();
    }

    @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"
    }) // the method's own result, as it declares it
    private static <T> T proceed(MethodInvocation call) throws Exception {
        try {
            return (T) call.proceed();
        } catch (Exception | Error e) {
            throw e;
        } catch (Throwable neither) {
            throw new UndeclaredThrowableException(neither);
        }
    }
}
