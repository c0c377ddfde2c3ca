package dev.extrafun.spring.once;

import static dev.extrafun.once.Callers.race;
import static dev.extrafun.once.Callers.resultOf;
import static dev.extrafun.once.Callers.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceRunner;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;

class OnceAnnotationTest {

    record Order(String tenant, long id) {}

    static class Desk {

        private final AtomicInteger runs;

        Desk(AtomicInteger runs) {
            this.runs = runs;
        }

        @Once(name = "warm")
        int warmUp(String ignored) {
            return runs.incrementAndGet();
        }

        @Once(when = "#n > 512")
        void warn(int n) {
            runs.addAndGet(n);
        }

        @Once(when = "#wanted")
        Optional<Integer> maybe(boolean wanted) {
            return Optional.of(runs.incrementAndGet());
        }

        @Once(key = "#id")
        int load(long id) {
            return runs.incrementAndGet();
        }

        @Once(key = "#id")
        int load(Integer id) {
            return runs.incrementAndGet();
        }

        @Once(key = "{#order.tenant, #a1, #root.methodName, args.size(), @prefix}")
        int composite(Order order, String part) {
            return runs.incrementAndGet();
        }

        @Once(name = "pay", key = "#p0", fingerprint = "#amount")
        int pay(String id, long amount) {
            return runs.incrementAndGet();
        }

        @Once(fingerprint = "#setting")
        int configure(String setting) {
            return runs.incrementAndGet();
        }

        @Once(ttl = "${brief}")
        int brief() {
            return runs.incrementAndGet();
        }

        @Once
        String attempt(Callable<String> body) throws Exception {
            return body.call();
        }

        @Once
        CompletionStage<String> later(CompletionStage<String> stage) {
            return stage;
        }
    }

    static class Counter {

        private final AtomicInteger runs;

        Counter(AtomicInteger runs) {
            this.runs = runs;
        }

        @Once
        int next() {
            return runs.incrementAndGet();
        }
    }

    static class OtherCounter extends Counter {

        OtherCounter(AtomicInteger runs) {
            super(runs);
        }
    }

    private final AtomicInteger runs = new AtomicInteger();
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    private Desk desk;

    @BeforeEach
    void start() {
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", Map.of("brief", "20ms")));
        context.register(OnceAutoConfiguration.class);
        context.registerBean("prefix", String.class, () -> "p");
        context.registerBean(Desk.class, () -> new Desk(runs));
        context.registerBean(
                "counter", Counter.class, () -> new Counter(runs), it -> it.setScope(BeanDefinition.SCOPE_PROTOTYPE));
        context.registerBean(OtherCounter.class, () -> new OtherCounter(runs));
        context.refresh();
        desk = context.getBean(Desk.class);
    }

    @AfterEach
    void close() {
        context.close();
    }

    @Test
    void withoutAKeyItRunsOnceWhateverTheArguments() throws Exception {
        assertThat(race(64, i -> () -> desk.warmUp("caller " + i))).containsOnly(1);

        context.getBean(OnceRunner.class).forget("warm", List.of());
        assertThat(desk.warmUp("again")).isEqualTo(2);
    }

    @Test
    void aFalseConditionSkipsTheCallWithoutUsingItUp() {
        desk.warn(512);
        desk.warn(513);
        desk.warn(514);
        assertThat(runs).hasValue(513);

        assertThat(desk.maybe(false)).isEmpty();
        assertThat(desk.maybe(true)).contains(514);
        assertThat(desk.maybe(false)).isEmpty();
        assertThat(desk.maybe(true)).contains(514);
    }

    @Test
    void overloadsDoNotShareKeys() {
        assertThat(List.of(desk.load(1L), desk.load(Integer.valueOf(1)), desk.load(2L), desk.load(1L)))
                .containsExactly(1, 2, 3, 1);
    }

    @Test
    void beansOfOneClassShareKeysAndSubclassesDoNot() {
        assertThat(context.getBean("counter", Counter.class).next()).isEqualTo(1);
        assertThat(context.getBean("counter", Counter.class).next()).isEqualTo(1);
        assertThat(context.getBean(OtherCounter.class).next()).isEqualTo(2);
    }

    @Test
    void expressionsSeeArgumentsRootAndBeans() {
        assertThat(desk.composite(new Order("a", 1), "bc")).isEqualTo(1);
        assertThat(desk.composite(new Order("a", 2), "bc")).isEqualTo(1);
        assertThat(desk.composite(new Order("ab", 1), "c")).isEqualTo(2);
        assertThat(desk.composite(new Order("a", 1), "T(java.lang.Math).random()"))
                .isEqualTo(3);
        assertThat(desk.composite(new Order("a", 1), "T(java.lang.Math).random()"))
                .isEqualTo(3);
    }

    @Test
    void anotherFingerprintIsRefusedWithOrWithoutAKey() {
        desk.pay("a", 10);
        desk.configure("x");

        assertThatThrownBy(() -> desk.pay("a", 11)).isInstanceOf(OnceMismatchException.class);
        assertThatThrownBy(() -> desk.configure("y")).isInstanceOf(OnceMismatchException.class);
        assertThat(desk.pay("a", 10)).isEqualTo(1);
    }

    @Test
    void aNullKeyIsAnError() {
        assertThatIllegalArgumentException().isThrownBy(() -> desk.pay(null, 1)).withMessageContaining("'pay'");
    }

    @Test
    void theTtlTakesAPlaceholder() {
        desk.brief();

        until(() -> desk.brief() == 2);
    }

    @Test
    void aCheckedExceptionPassesUnchangedAndFreesTheKey() throws Exception {
        IOException failure = new IOException();

        assertThatThrownBy(() -> desk.attempt(() -> {
                    throw failure;
                }))
                .isSameAs(failure);

        assertThat(desk.attempt(() -> null)).isNull();
        assertThat(desk.attempt(() -> "again")).isNull();
    }

    @Test
    void aStageCountsWhenItCompletes() throws Exception {
        assertThat(desk.later(CompletableFuture.failedStage(new IOException()))).isCompletedExceptionally();
        CompletableFuture<String> stage = new CompletableFuture<>();
        desk.later(stage).toCompletableFuture().cancel(true);
        CompletionStage<String> repeat = desk.later(CompletableFuture.completedStage("second"));

        stage.complete("first");

        assertThat(resultOf(repeat.toCompletableFuture())).isEqualTo("first");
    }
}
