package dev.extrafun.spring.task;

import dev.extrafun.spring.support.AdvisingPostProcessor;
import dev.extrafun.spring.support.AnnotatedMethod;
import dev.extrafun.spring.support.Layer;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import java.lang.reflect.UndeclaredThrowableException;
import java.time.Duration;
import java.util.Map;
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
        TaskRunner runner = runnerFor(method);
        String text = method.annotation().value();
        Duration limit = text.isEmpty() ? runner.timeout() : method.duration("limit", text, environment);
        MethodInterceptor timeout = method.returnsStage()
                ? call -> runner.withinStage(limit, () -> TimeoutPostProcessor.<CompletionStage<Object>>proceed(call))
                : call -> runner.within(limit, () -> proceed(call));
        return ClassUtils.isPresent(
                        "org.springframework.transaction.TransactionStatus",
                        getClass().getClassLoader())
                ? Map.of(Layer.TIMEOUT, timeout, Layer.COMMIT_STEP, new CommitStep())
                : Map.of(Layer.TIMEOUT, timeout);
    }

    private TaskRunner runnerFor(AnnotatedMethod<WithTimeout> method) {
        TaskRunners all = runners.getObject();
        String executor = method.annotation().executor();
        if (!executor.isEmpty() && !all.executorNames().contains(executor)) {
            throw method.mistake(
                    "there is no executor '" + executor + "'",
                    "Define " + TaskProperties.PREFIX + ".executors." + executor + ", or use one of "
                            + all.executorNames() + ".");
        }
        TaskRunner runner =
                executor.isEmpty() ? all.defaultRunner() : all.named(executor).onWorker();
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
