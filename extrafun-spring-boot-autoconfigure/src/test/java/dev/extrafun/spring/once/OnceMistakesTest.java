package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.extrafun.once.Once;
import dev.extrafun.spring.support.ConfigurationException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.NestedExceptionUtils;

class OnceMistakesTest {

    static class FinalMethod {
        @Once
        final void work() {}
    }

    static class Reactive {
        @Once
        Flow.Publisher<String> work() {
            return subscriber -> {};
        }
    }

    static class BadSyntax {
        @Once(key = "#id +")
        void work(String id) {}
    }

    static class Typo {
        @Once(key = "#id", fingerprint = "{#id, #amout}")
        void work(String id, long amount) {}
    }

    static class ForgottenHash {
        @Once(key = "order.length()")
        void work(String order) {}
    }

    static class UnknownBean {
        @Once(key = "@tenants.current()")
        void work() {}
    }

    static class BlankKey {
        @Once(key = " ")
        void work() {}
    }

    static class BadTtl {
        @Once(ttl = "soon")
        void work() {}
    }

    static class TinyTtl {
        @Once(ttl = "5ns")
        void work() {}
    }

    static class WhenWithValue {
        @Once(when = "true")
        int work() {
            return 1;
        }
    }

    static class PlainFuture {
        @Once
        Future<String> work() {
            return null;
        }
    }

    static class OneShot {
        @Once
        Stream<String> work() {
            return Stream.empty();
        }
    }

    static class Nameless {
        @Once(durable = true)
        void work() {}
    }

    static class Untyped {
        @Once(name = "a", durable = true)
        CompletableFuture<List<Object>> work() {
            return null;
        }
    }

    static class SameName {
        @Once(name = "twice")
        void first() {}

        @Once(name = "twice")
        void work() {}
    }

    private final ApplicationContextRunner contexts =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class));

    static Stream<Arguments> mistakes() {
        return Stream.of(
                arguments(FinalMethod.class, "Remove 'final'"),
                arguments(Reactive.class, "reactive"),
                arguments(BadSyntax.class, "its key is \"#id +\", but it is not valid SpEL"),
                arguments(Typo.class, "#amout is unknown; the arguments are #id, #amount"),
                arguments(ForgottenHash.class, "'order' has no # before it"),
                arguments(UnknownBean.class, "there is no bean @tenants"),
                arguments(BlankKey.class, "it is blank"),
                arguments(BadTtl.class, "its ttl 'soon' is not a duration"),
                arguments(TinyTtl.class, "ttl must be at least 1ms"),
                arguments(WhenWithValue.class, "return an Optional"),
                arguments(PlainFuture.class, "CompletableFuture"),
                arguments(OneShot.class, "Return a list"),
                arguments(Nameless.class, "name = \"work\""),
                arguments(Untyped.class, "cannot be rebuilt from JSON"),
                arguments(SameName.class, "SameName.first()"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aWrongAnnotationStopsTheStartEvenOnALazyBean(Class<?> bean, String hint) {
        for (boolean lazy : new boolean[] {false, true}) {
            contexts.withInitializer(context -> ((GenericApplicationContext) context)
                            .registerBean("desk", bean, definition -> definition.setLazyInit(lazy)))
                    .run(context -> assertThat(rootOf(context.getStartupFailure()))
                            .isInstanceOf(ConfigurationException.class)
                            .hasMessageContainingAll(bean.getSimpleName() + ".work", "'desk'", hint));
        }
    }

    @ParameterizedTest
    @CsvSource({"max-wait, -1s", "max-keys, 0", "lease, 30"})
    void aWrongPropertyIsNamed(String property, String value) {
        contexts.withPropertyValues("extrafun.once." + property + "=" + value)
                .run(context -> assertThat(rootOf(context.getStartupFailure()))
                        .isInstanceOf(ConfigurationException.class)
                        .hasMessageContaining("extrafun.once." + property));
    }

    private static Throwable rootOf(Throwable failure) {
        assertThat(failure).as("start-up failure").isNotNull();
        return NestedExceptionUtils.getMostSpecificCause(failure);
    }
}
