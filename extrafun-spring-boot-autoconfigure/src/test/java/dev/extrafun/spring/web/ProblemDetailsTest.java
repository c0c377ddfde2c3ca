package dev.extrafun.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.OnceInProgressException;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.store.StoreException;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.testing.Signal;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.ResponseEntity;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

@ExtendWith(OutputCaptureExtension.class)
class ProblemDetailsTest extends NodeFixture {

    private static final String NAME = "internal-name";

    @RestController
    static class Plain {

        @Autowired
        TaskRunner tasks;

        @PostMapping("/fail/{how}")
        String fail(@PathVariable String how, HttpServletResponse response) throws InterruptedException, IOException {
            switch (how) {
                case "limit" -> tasks.named(NAME).within(Duration.ofMillis(1), Signal::hang);
                case "task" ->
                    tasks.withTimeout(Duration.ofMillis(1), Signal::hang).fetch();
                case "mismatch" -> throw new OnceMismatchException(NAME);
                case "running" -> throw new OnceInProgressException(NAME);
                case "store" -> throw new StoreException(NAME + " is down.", "Start it.", null);
                case "queue" -> overfill();
                case "written" -> {
                    response.getWriter().print("half");
                    throw new OnceMismatchException(NAME);
                }
                case "other-queue" -> throw new RejectedExecutionException();
                default -> throw new IllegalStateException(new OnceMismatchException(NAME));
            }
            return "no failure";
        }

        @PostMapping("/later")
        CompletableFuture<String> later() {
            return CompletableFuture.supplyAsync(() -> {
                throw new DeadlineExceededException(NAME, Duration.ofSeconds(1), null);
            });
        }

        private void overfill() {
            Signal finish = new Signal();
            try {
                for (int i = 0; i < 4; i++) {
                    tasks.runWithCancel(finish::await).start();
                }
            } finally {
                finish.fire();
            }
        }
    }

    @RestController
    static class WithHandlers {

        @PostMapping("/own/idempotent")
        @Idempotent
        String idempotent() {
            return "done";
        }

        @PostMapping("/own/running")
        String running() {
            throw new OnceInProgressException(NAME);
        }

        @ExceptionHandler
        ResponseEntity<String> mismatch(OnceMismatchException e) {
            return ResponseEntity.status(418).body("named");
        }

        @ExceptionHandler
        ResponseEntity<String> any(Exception e) {
            return ResponseEntity.status(418).body("any");
        }

        @RequestMapping("/own/page")
        String page() {
            return "page";
        }
    }

    /** Each answers 418 to a request that names it in its query. */
    static class OtherHandling {

        @Bean
        HandlerExceptionResolver resolver() {
            return (request, response, handler, failure) -> {
                if (!"resolver".equals(request.getQueryString())) {
                    return null;
                }
                response.setStatus(418);
                return new ModelAndView();
            };
        }

        @Bean
        Filter filter() {
            return (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } catch (ServletException e) {
                    if (!"filter".equals(((HttpServletRequest) request).getQueryString())) {
                        throw e;
                    }
                    ((HttpServletResponse) response).setStatus(418);
                }
            };
        }
    }

    /** Registers an error page for mismatches, by reflection because Boot 4 moved the type. */
    static class ErrorPage implements BeanPostProcessor {

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            var add = ReflectionUtils.findMethod(bean.getClass(), "addErrorPages", (Class<?>[]) null);
            if (add != null) {
                Class<?> type = add.getParameterTypes()[0].getComponentType();
                Object pages = Array.newInstance(type, 1);
                try {
                    Array.set(
                            pages,
                            0,
                            type.getConstructor(Class.class, String.class)
                                    .newInstance(OnceMismatchException.class, "/own/page"));
                } catch (ReflectiveOperationException e) {
                    throw new LinkageError("Boot's ErrorPage has changed", e);
                }
                ReflectionUtils.invokeMethod(add, bean, pages);
            }
            return bean;
        }
    }

    @Override
    Node start() {
        return new Node(
                Node.MVC,
                List.of(Plain.class, WithHandlers.class, OtherHandling.class),
                "extrafun.tasks.max-concurrency=1",
                "extrafun.tasks.queue-capacity=2");
    }

    @ParameterizedTest
    @CsvSource({
        "/fail/limit, 504, time limit",
        "/fail/task, 504, time limit",
        "/later, 504, time limit",
        "/fail/mismatch, 422, different request",
        "/fail/written, 422, different request",
        "/fail/running, 409, still being processed",
        "/fail/store, 503, again later",
        "/fail/queue, 503, again later"
    })
    void ourExceptionsBecomeProblemDetailsWithoutNamesOrStackTraces(
            String path, int status, String detail, CapturedOutput log) {
        int logged = log.length();

        Reply reply = post(path).send().assertProblem(status, detail);

        assertThat(reply.text()).doesNotContain(NAME, key, "Exception", "extrafun", "half");
        assertThat(reply.header("Retry-After")).hasSize(status == 409 || status == 503 ? 1 : 0);
        assertThat(log.toString().substring(logged)).doesNotContain("\tat ", "ERROR");
    }

    @Test
    void theOperatorLearnsWhyTheServiceWasUnavailable(CapturedOutput log) {
        post("/fail/store").send();

        assertThat(log.toString()).contains("Answered 503: " + NAME + " is down.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/fail/other-queue", "/fail/wrapped"})
    void otherExceptionsAreLeftAlone(String path) {
        post(path).send().assertFirst(500);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/own/running", "/fail/mismatch?resolver", "/fail/mismatch?filter"})
    void anApplicationThatHandlesThemKeepsItsAnswers(String path) {
        post(path).send().assertFirst(418);
    }

    @Test
    void soDoesOneWithAnErrorPageForThem() {
        try (Node withPage = new Node(Node.MVC, List.of(Plain.class, WithHandlers.class, ErrorPage.class))) {
            assertThat(withPage.post("/fail/mismatch").send().text()).isEqualTo("page");
            withPage.post("/fail/running").send().assertProblem(409, "still being processed");
        }
    }

    @Test
    void soDoesOneWithItsOwnErrorController() {
        Class<?> errorController = node.context
                .getBean("basicErrorController")
                .getClass()
                .getSuperclass()
                .getInterfaces()[0];
        Object own = Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {errorController},
                (proxy, method, arguments) -> method.invoke(this, arguments));
        try (GenericApplicationContext context = new GenericApplicationContext()) {
            context.getBeanFactory().registerSingleton("errors", own);
            context.refresh();

            assertThat(new ApplicationErrorHandling(context).hasErrorPageFor(new OnceMismatchException(NAME)))
                    .isTrue();
        }
    }

    @Test
    void aHandlerThatNamesTheExceptionAlsoAnswersForAnIdempotentEndpoint() {
        post("/own/idempotent").send().assertFirst(200);

        assertThat(post("/own/idempotent?other").send().text()).isEqualTo("named");
        node.post("/own/idempotent").send().assertProblem(400, "is missing");
    }
}
