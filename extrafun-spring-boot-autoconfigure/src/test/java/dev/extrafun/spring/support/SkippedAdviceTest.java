package dev.extrafun.spring.support;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.task.Tasks;
import dev.extrafun.task.WithTimeout;
import dev.extrafun.testing.Warnings;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.aop.framework.AopContext;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

@SuppressWarnings("unused") // The methods are there to be read.
class SkippedAdviceTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final ApplicationContextRunner application =
            Applications.runner().withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class));
    private final ApplicationContextRunner strict = application.withPropertyValues("extrafun.strict=true");

    abstract static class Template<T> {
        void inherited(T item) {
            handle(item);
        }

        void overridden(T item) {
            handle(item);
        }

        abstract void handle(T item);
    }

    interface Refunds {
        void charge(long cents);

        default void byDefault() {
            charge(-1);
        }
    }

    static class Mistaken extends Template<String> implements Refunds {
        private long total;

        Mistaken() {
            charge(0);
        }

        @Once(key = "#cents")
        @Override
        public void charge(long cents) {}

        @Once
        @Override
        void handle(String item) {}

        @Override
        void overridden(String item) {}

        void twice() {
            charge(1);
            this.charge(2);
        }

        void pastBranches(int[] counts, double rate, String kind) {
            try {
                charge((rate > 1 ? counts[0]++ : (total += 2L) << 1)
                        + switch (kind) {
                            case "a" -> (long) (rate * new long[2][3].length);
                            default -> ("x" + kind).length();
                        });
            } catch (IllegalStateException e) {
                handle("failed");
            }
        }

        Runnable lambda() {
            return () -> List.of(1).forEach(cents -> charge(cents));
        }

        LongConsumer reference() {
            return this::charge;
        }

        Runnable anonymous() {
            return new Runnable() {
                @Override
                public void run() {
                    charge(1);
                }
            };
        }

        Object inner() {
            return new Inner();
        }

        class Inner {
            Runnable later() {
                return () -> charge(1);
            }
        }

        void first() {
            helper();
        }

        void second() {
            helper();
        }

        private void helper() {
            Refunds alias = this;
            alias.charge(1);
        }

        @Once
        void alsoOnce() {
            handle("x");
        }

        @PostConstruct
        private void start() {
            charge(1);
        }
    }

    @Test
    void eachCallThroughThisIsReportedOnceWithItsCallerAndCallee() {
        application
                .withBean("shop", Mistaken.class)
                .withBean("another", Mistaken.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(warnings.messages)
                .map(message -> message.replaceFirst(
                        "@Once on Mistaken.(\\w+) of bean 'shop' is skipped when (.*) calls it through 'this'(.*)\\. Move .*",
                        "$2 > $1$3"))
                .containsExactlyInAnyOrder(
                        "the constructor of Mistaken > charge",
                        "Mistaken.twice > charge",
                        "Mistaken.pastBranches > charge",
                        "Mistaken.pastBranches > handle",
                        "Mistaken.lambda > charge",
                        "Mistaken.reference > charge",
                        "Mistaken$1.run > charge, on behalf of Mistaken.anonymous",
                        "Inner.later > charge, on behalf of Mistaken.inner",
                        "Mistaken.helper > charge, on behalf of Mistaken.first",
                        "Mistaken.alsoOnce > handle",
                        "Mistaken.start > charge",
                        "Template.inherited > handle",
                        "Refunds.byDefault > charge");
    }

    static class Quotes {
        @WithTimeout("2s")
        void quote() {}

        @WithTimeout("1m")
        void quoteAll() {
            quote();
        }
    }

    @Test
    void aLongerLimitDoesNotCoverAShorterOneEvenInALazyBean() {
        assertMistake(
                strict.withBean("quotes", Quotes.class, Quotes::new, bean -> bean.setLazyInit(true)),
                "the same limit",
                "@WithTimeout on Quotes.quote ",
                "Quotes.quoteAll");
    }

    static class Base {
        @Once
        public void setUp() {}

        @Once
        public void madePublicByABridge() {}
    }

    public static class Correct extends Base implements Consumer<String> {
        private Correct self;
        private OnceRunner once;

        @Override
        public void setUp() {
            super.setUp();
            Runnable later = () -> super.setUp();
            later.run();
        }

        @Once(key = "#item")
        @Override
        public void accept(String item) {}

        @Once
        public void take(Object other) {}

        @WithTimeout("2s")
        public void quote(int depth) {
            helper(depth);
            new Nested().run();
        }

        private class Nested {
            void run() {
                onlyForNested();
            }
        }

        private void onlyForNested() {
            quote(0);
        }

        private void helper(int depth) {
            List.of(depth).forEach(next -> quote(next - 1));
        }

        public void throughTheProxy(Correct other, List<Correct> others) {
            self.take(this);
            other.take(this);
            (self != null ? self : this).take(1);
            ((Correct) AopContext.currentProxy()).take(this);
            others.forEach(Correct::setUp);
            Runnable later = () -> self.setUp();
        }

        public void throughARunner() {
            once.run("set-up", 1, this::setUp);
            Tasks.runWithin(Duration.ofSeconds(1), () -> quote(1));
        }

        @Once
        public int onlyReads(HttpServletResponse response) {
            return response.getStatus();
        }
    }

    @WithTimeout("2s")
    static class LimitedClass {
        LimitedClass() {
            name();
        }

        @PostConstruct
        void start() {}

        String name() {
            return "name";
        }

        String greeting() {
            return "hello " + name();
        }

        @Override
        public String toString() {
            return name();
        }
    }

    @Test
    void correctCodeGetsNoReport() {
        application
                .withBean(Correct.class)
                .withBean(LimitedClass.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(warnings.messages).isEmpty();
    }

    static class Lifecycle implements InitializingBean {
        @PostConstruct
        @Once
        void migrate() {}

        @WithTimeout
        @Override
        public void afterPropertiesSet() {}

        @Once
        void open() {}

        @PreDestroy
        @WithTimeout
        void flush() {}
    }

    @Test
    void methodsThatSpringCallsWithoutTheProxyAreReported() {
        application
                .withBean("db", Lifecycle.class, Lifecycle::new, bean -> bean.setInitMethodName("open"))
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(warnings.messages)
                .satisfiesExactlyInAnyOrder(
                        report ->
                                assertThat(report).contains("Lifecycle.migrate", "@PostConstruct", "ApplicationRunner"),
                        report -> assertThat(report).contains("Lifecycle.afterPropertiesSet", "init methods"),
                        report -> assertThat(report).contains("Lifecycle.open", "init methods"),
                        report -> assertThat(report).contains("Lifecycle.flush", "@PreDestroy"));
    }

    static class Downloads {
        private HttpServletResponse injected;

        @Once
        void direct(HttpServletResponse response) throws IOException {
            response.getWriter().print("done");
        }

        @Once
        void handedOn(HttpServletResponse response, jakarta.servlet.FilterChain chain) throws Exception {
            chain.doFilter(null, response);
        }

        @Once
        void throughAField() {
            created();
        }

        private void created() {
            injected.setStatus(201);
        }
    }

    @Test
    void writingToTheResponseIsReported() {
        application.withBean(Downloads.class).run(context -> assertThat(context).hasNotFailed());

        assertThat(warnings.messages)
                .allMatch(report -> report.contains("HttpServletResponse") && report.contains("@Idempotent"))
                .map(report -> report.split(" ", -1)[2])
                .containsExactly("Downloads.direct", "Downloads.handedOn", "Downloads.throughAField");
    }
}
