package dev.extrafun.spring.task;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskContext;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Signal;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

class WithTimeoutTest {

    private final ApplicationContextRunner runner = Applications.runner()
            .withPropertyValues(
                    "limit=300ms", "extrafun.tasks.timeout=5m", "extrafun.tasks.executors.reports.timeout=9m");

    interface Work<T> {
        T run(Callable<T> body) throws Exception;
    }

    static class Limited implements Work<Object> {
        @Override
        @WithTimeout("${limit}")
        public Object run(Callable<Object> body) throws Exception {
            return body.call();
        }
    }

    @WithTimeout
    static class Everything {
        Object byClass(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout(executor = "reports")
        Object onWorker(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout(value = "${limit}", executor = "reports")
        Object brieflyOnWorker(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout(value = "20ms", interrupt = false)
        Object gently(Callable<?> body) throws Exception {
            return body.call();
        }

        @WithTimeout("${limit}")
        CompletionStage<String> staged(CompletionStage<String> stage) {
            return stage;
        }

        @Async
        @WithTimeout("${limit}")
        CompletableFuture<String> inBackground() throws InterruptedException {
            return Signal.hang();
        }
    }

    @EnableAsync(proxyTargetClass = true)
    static class AsyncOn {}

    static class Chicken {
        @Autowired
        Egg egg;

        @WithTimeout("20ms")
        void hang() throws InterruptedException {
            Signal.hang();
        }
    }

    static class Egg {
        @Autowired
        Chicken chicken;
    }

    private static Duration remaining() {
        return TaskContext.current().remaining().orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("unchecked")
    void limitsAMethodOnItsCallersThread(boolean classProxy) {
        runner.withPropertyValues("spring.aop.proxy-target-class=" + classProxy)
                .withBean(Limited.class)
                .run(context -> {
                    Work<Object> work = context.getBean(Work.class);
                    assertThat(AopUtils.isCglibProxy(work)).isEqualTo(classProxy);

                    assertThat(work.run(Thread::currentThread)).isSameAs(Thread.currentThread());
                    assertThatThrownBy(() -> work.run(Signal::hang))
                            .isInstanceOf(DeadlineExceededException.class)
                            .hasMessage("'Limited.run' did not finish within its limit of 300ms")
                            .hasCauseInstanceOf(InterruptedException.class);
                });
    }

    @Test
    void withoutAValueTheRunnersLimitApplies() {
        runner.withBean(Everything.class).run(context -> {
            Everything bean = context.getBean(Everything.class);
            assertThat((Duration) bean.byClass(WithTimeoutTest::remaining)).isBetween(ofMinutes(4), ofMinutes(5));
            assertThat((Duration) bean.onWorker(WithTimeoutTest::remaining)).isBetween(ofMinutes(8), ofMinutes(9));
        });
    }

    @Test
    void withAnExecutorTheCallerIsReleasedOnTimeAndExceptionsAreUnchanged() {
        Signal release = new Signal();
        IOException failure = new IOException();
        runner.withBean(Everything.class).run(context -> {
            Everything bean = context.getBean(Everything.class);
            assertThat(bean.onWorker(Thread::currentThread).toString()).contains("extrafun-reports-");
            assertThatThrownBy(() -> bean.onWorker(() -> {
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThatThrownBy(() -> bean.brieflyOnWorker(release::awaitIgnoringInterrupts))
                    .isInstanceOf(DeadlineExceededException.class);
            release.fire();
        });
    }

    @Test
    void theInterruptCanBeLeftOut() {
        AtomicBoolean interrupted = new AtomicBoolean(true);
        runner.withBean(Everything.class).run(context -> {
            assertThatThrownBy(() -> context.getBean(Everything.class).gently(() -> {
                        Signal.spinUntil(
                                () -> context.getBean(TaskRunner.class).stats().overdue() == 1);
                        return interrupted.getAndSet(Thread.interrupted());
                    }))
                    .isInstanceOf(DeadlineExceededException.class);
            assertThat(interrupted).isFalse();
        });
    }

    @Test
    void theLimitRunsUntilAStageCompletes() {
        runner.withBean(Everything.class).run(context -> {
            Everything bean = context.getBean(Everything.class);
            assertThat(bean.staged(CompletableFuture.completedStage("done"))).isCompletedWithValue("done");
            assertThatThrownBy(bean.staged(new CompletableFuture<>()).toCompletableFuture()::join)
                    .hasCauseInstanceOf(DeadlineExceededException.class);
        });
    }

    @Test
    void underAsyncTheLimitAppliesOnTheBackgroundThread() {
        runner.withBean(AsyncOn.class).withBean(Everything.class).run(context -> {
            var future = context.getBean(Everything.class).inBackground();
            assertThatThrownBy(future::join).hasCauseInstanceOf(DeadlineExceededException.class);
        });
    }

    interface Client {
        @WithTimeout("20ms")
        void call() throws InterruptedException;
    }

    @Test
    void limitsAClientThatIsNothingButAProxy() {
        runner.withBean(
                        Client.class,
                        () -> ProxyFactory.getProxy(Client.class, (MethodInterceptor) call -> Signal.hang()))
                .run(context -> assertThatThrownBy(context.getBean(Client.class)::call)
                        .isInstanceOf(DeadlineExceededException.class));
    }

    @Test
    void worksInACircularReference() {
        runner.withAllowCircularReferences(true)
                .withBean(Chicken.class)
                .withBean(Egg.class)
                .run(context -> {
                    Chicken injected = context.getBean(Egg.class).chicken;
                    assertThat(injected).isSameAs(context.getBean(Chicken.class));
                    assertThatThrownBy(injected::hang).isInstanceOf(DeadlineExceededException.class);
                });
    }
}
