package dev.extrafun.spring.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.support.Applications;
import dev.extrafun.task.TaskRunner;
import io.micrometer.context.ContextRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.task.TaskDecorator;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;

class ContextCarrierTest {

    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    private final ApplicationContextRunner runner =
            Applications.runner().withPropertyValues("extrafun.tasks.max-concurrency=1");
    private final ObservationRegistry observations = ObservationRegistry.create();

    private List<Object> currentContext() {
        return Arrays.asList(
                MDC.get("request"),
                SecurityContextHolder.getContext().getAuthentication(),
                observations.getCurrentObservation(),
                TENANT.get());
    }

    @AfterEach
    void clear() {
        MDC.clear();
        SecurityContextHolder.clearContext();
        TENANT.remove();
        ContextRegistry.getInstance().removeThreadLocalAccessor("tenant");
    }

    @Test
    void theSubmittersContextReachesTheWorkerAndNotItsNextTask() {
        observations.observationConfig().observationHandler(context -> true);
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", TENANT);
        runner.run(context -> {
            TaskRunner tasks = context.getBean(TaskRunner.class);
            MDC.put("request", "r-1");
            SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("clerk", ""));
            TENANT.set("north");
            Observation.createNotStarted("request", observations).observe(() -> {
                assertThat(currentContext()).doesNotContainNull();
                assertThat(tasks.withCancel(this::currentContext).fetch()).isEqualTo(currentContext());
            });
            clear();

            assertThat(tasks.withCancel(this::currentContext).fetch()).containsOnlyNulls();
        });
    }

    @Test
    void whatABodyLeavesBehindIsCleared() {
        runner.run(context -> {
            TaskRunner tasks = context.getBean(TaskRunner.class);
            tasks.runWithCancel(() -> {
                        MDC.put("request", "forgotten");
                        SecurityContextHolder.getContext()
                                .setAuthentication(new TestingAuthenticationToken("clerk", ""));
                    })
                    .await();

            assertThat(currentContext()).as("on the submitter").containsOnlyNulls();
            assertThat(tasks.withCancel(this::currentContext).fetch()).containsOnlyNulls();
        });
    }

    @Test
    void everyDecoratorBeanIsApplied() {
        List<String> calls = new CopyOnWriteArrayList<>();
        Function<String, TaskDecorator> recording = name -> body -> () -> {
            calls.add(name);
            body.run();
        };
        runner.withBean("first", TaskDecorator.class, () -> recording.apply("first"))
                .withBean("second", TaskDecorator.class, () -> recording.apply("second"))
                .run(context -> {
                    context.getBean(TaskRunner.class)
                            .withCancel(() -> calls.add("body"))
                            .await();
                    assertThat(calls).containsExactly("second", "first", "body");
                });
    }
}
