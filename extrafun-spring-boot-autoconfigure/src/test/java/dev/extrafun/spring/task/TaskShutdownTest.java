package dev.extrafun.spring.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.SmartLifecycle;

class TaskShutdownTest {

    private final ApplicationContextRunner runner =
            Applications.runner().withPropertyValues("extrafun.tasks.executors.reports.max-concurrency=1");

    /** Stops where Boot's web server finishes its last requests. */
    record WebServer(Runnable lastRequest) implements SmartLifecycle {
        @Override
        public void start() {}

        @Override
        public void stop() {
            lastRequest.run();
        }

        @Override
        public boolean isRunning() {
            return true;
        }

        @Override
        public int getPhase() {
            return SmartLifecycle.DEFAULT_PHASE - 2048;
        }
    }

    private static List<String> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.matches("extrafun-(default|reports|deadlines|interrupts|callbacks)-.*"))
                .toList();
    }

    @Test
    void theLastRequestsTaskIsAcceptedAndFinishesWithHelpFromAnotherRunner() {
        AtomicReference<Runnable> request = new AtomicReference<>();
        AtomicReference<Future<String>> result = new AtomicReference<>();
        runner.withBean(WebServer.class, () -> new WebServer(() -> request.get().run()))
                .run(context -> {
                    TaskRunner tasks = context.getBean(TaskRunner.class);
                    TaskRunner reports = context.getBean("reportsTaskRunner", TaskRunner.class);
                    request.set(() -> result.set(reports.withCancel(() -> {
                        Signal.spinUntil(tasks.asExecutorService()::isShutdown);
                        return tasks.withCancel(() -> "finished").fetch();
                    })));
                });

        assertThat(result.get()).succeedsWithin(Duration.ZERO).isEqualTo("finished");
    }

    @Test
    void afterTheGracePeriodEveryFutureIsSettledAndNoThreadIsLeft() {
        List<Future<?>> futures = new ArrayList<>();
        runner.withPropertyValues("extrafun.tasks.shutdown-grace=20ms").run(context -> {
            assertThat(ourThreads()).noneMatch(name -> name.contains("default") || name.contains("reports"));
            for (TaskRunner tasks : context.getBeansOfType(TaskRunner.class).values()) {
                futures.add(tasks.withTimeout(Signal::hang));
                futures.add(tasks.withTimeout(Signal::hang).toCompletableFuture());
            }
        });

        assertThat(futures).hasSize(4).allMatch(Future::isCancelled);
        assertThat(ourThreads()).isEmpty();
    }

    @Test
    void aContextThatIsOnlyStoppedKeepsItsRunnersUntilItCloses() {
        runner.withPropertyValues("extrafun.tasks.shutdown-grace=0s").run(context -> {
            TaskRunner tasks = context.getBean(TaskRunner.class);
            var pending = tasks.withCancel(Signal::hang);

            context.stop();

            assertThat(tasks.withCancel(() -> 1).fetch()).isOne();
            assertThat(pending.isDone()).isFalse();
            context.close();
            assertThat(pending.isCancelled()).isTrue();
        });
    }
}
