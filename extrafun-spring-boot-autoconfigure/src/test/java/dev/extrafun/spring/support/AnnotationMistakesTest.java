package dev.extrafun.spring.support;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.task.TaskContext;
import dev.extrafun.task.WithTimeout;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import reactor.core.publisher.Mono;

class AnnotationMistakesTest {

    static class Private {
        @WithTimeout
        @SuppressWarnings("unused")
        private void work() {}
    }

    static class InheritsPrivate extends Private {}

    static class Static {
        @WithTimeout
        static void work() {}
    }

    static class Final {
        @WithTimeout
        final void work() {}
    }

    @WithTimeout
    static class FinalUnderClassAnnotation {
        final void work() {}
    }

    static final class FinalClass {
        @WithTimeout
        void work() {}
    }

    static class Reactive {
        @WithTimeout
        Mono<String> work() {
            return Mono.empty();
        }
    }

    static class JdkReactive {
        @WithTimeout
        Flow.Publisher<String> work() {
            return subscriber -> {};
        }
    }

    static class OwnStage {
        static class Promise extends CompletableFuture<String> {}

        @WithTimeout
        Promise work() {
            return new Promise();
        }
    }

    static class Configured {
        @WithTimeout("${limit}")
        void work() {}
    }

    static class UnknownExecutor {
        @WithTimeout(executor = "report")
        void work() {}
    }

    public interface Repository {
        @WithTimeout
        boolean isLimited();
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(Private.class, "private", "Remove 'private'"),
                Arguments.of(InheritsPrivate.class, "private", "Remove 'private'"),
                Arguments.of(Static.class, "static", "Remove 'static'"),
                Arguments.of(Final.class, "final", "Remove 'final'"),
                Arguments.of(FinalUnderClassAnnotation.class, "final", "Remove 'final'"),
                Arguments.of(FinalClass.class, "class is final", "Remove 'final'"),
                Arguments.of(Reactive.class, "reactive", "Return a plain value"),
                Arguments.of(JdkReactive.class, "reactive", "Return a plain value"),
                Arguments.of(OwnStage.class, "Promise", "CompletableFuture"),
                Arguments.of(Configured.class, "${limit}", "Define that property"),
                Arguments.of(UnknownExecutor.class, "no executor 'report'", "[reports]"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void namesTheBeanTheMethodAndTheRemedy(Class<?> type, String cause, String remedy) {
        var runner = Applications.runner().withPropertyValues("extrafun.tasks.executors.reports.timeout=1s");
        assertMistake(
                runner.withBean("mistaken", type),
                remedy,
                "@WithTimeout",
                type.getSimpleName() + ".work",
                "'mistaken'",
                cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"soon", "2 s", "2", "0s", "-1s", "1.5s"})
    void refusesABadDuration(String limit) {
        assertMistake(
                Applications.runner().withPropertyValues("limit=" + limit).withBean(Configured.class),
                "such as 500ms",
                "Configured.work",
                "'" + limit + "'");
    }

    @Test
    void findsAMistakeInABeanThatIsNotCreatedAtStartUp() {
        assertMistake(
                Applications.runner()
                        .withBean("lazy", UnknownExecutor.class, UnknownExecutor::new, bean -> bean.setLazyInit(true)),
                "Define extrafun.tasks.executors.report",
                "'lazy'");
    }

    @Test
    void advisesAnInterfaceThatTheProxysOwnAdviceImplements() {
        ProxyFactory factory = new ProxyFactory(Repository.class, (MethodInterceptor)
                call -> TaskContext.current().remaining().isPresent());
        factory.addAdvice((MethodInterceptor) call -> call.proceed());
        factory.setTarget(new Object());
        Applications.runner()
                .withBean(Repository.class, () -> (Repository) factory.getProxy())
                .run(context -> assertThat(context.getBean(Repository.class).isLimited())
                        .isTrue());
    }

    @Test
    void refusesAFrozenProxy() {
        ProxyFactory frozen = new ProxyFactory(new Configured());
        frozen.setFrozen(true);
        assertMistake(
                Applications.runner().withBean(Configured.class, () -> (Configured) frozen.getProxy()),
                "Move",
                "frozen");
    }
}
