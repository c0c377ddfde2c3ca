package dev.extrafun.spring.lazy;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.lazy.LoadFailedException;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import dev.extrafun.spring.support.Applications;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

class LazyAutoConfigurationTest {

    private final AtomicInteger loads = new AtomicInteger();
    private final ApplicationContextRunner runner =
            Applications.runner().withBean(AtomicInteger.class, () -> loads).withBean("bank", Bank.class);

    static class Bank {
        @Autowired
        AtomicInteger loads;

        /** A loader's own bean can hold its value. */
        @Autowired
        LazyOptional<Map<String, Double>> rates;

        @OptionalLoader("rates")
        Map<String, Double> rates() {
            return Map.of("USD", (double) loads.incrementAndGet());
        }

        @OptionalLoader("thread")
        String thread() {
            return Thread.currentThread().getName();
        }

        @OptionalLoader("down")
        String down() throws IOException {
            throw new IOException("expected by the test");
        }

        @Transactional
        @OptionalLoader("transactional")
        boolean transactional() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }

        @OptionalLoader("customer")
        String customer(long id) {
            return "customer " + id;
        }
    }

    record Desk(
            LazyOptional<Map<String, Double>> byType,
            @Qualifier("thread") LazyOptional<String> byQualifier,
            LazyOptional<Boolean> boxed,
            OptionalResolver resolver) {}

    @EnableTransactionManagement
    static class Transactions {
        @Bean
        JdbcTransactionManager transactionManager() {
            return new JdbcTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }
    }

    @Test
    void publishesEachLoaderWithoutLoading() {
        runner.withBean(Desk.class).run(context -> {
            Desk desk = context.getBean(Desk.class);
            assertThat(loads).hasValue(0);

            assertThat(desk.byType().get()).isEqualTo(Map.of("USD", 1.0));
            assertThat((Object) desk.resolver().lazy("rates", Map.class))
                    .isSameAs(desk.byType())
                    .isSameAs(context.getBean(Bank.class).rates);
            assertThat(desk.byQualifier().get())
                    .isEqualTo(Thread.currentThread().getName());
            assertThat(desk.resolver().lazy("customer", 42L, String.class).get())
                    .isEqualTo("customer 42");
            assertThatThrownBy(desk.resolver().lazy("down", String.class)::get)
                    .isInstanceOf(LoadFailedException.class)
                    .hasCauseInstanceOf(IOException.class);
        });
    }

    @Test
    void callsALoaderThroughItsProxy() {
        runner.withBean(Desk.class)
                .withUserConfiguration(Transactions.class)
                .run(context ->
                        assertThat(context.getBean(Desk.class).boxed().get()).isTrue());
    }

    @Test
    void followsTheProperties() {
        runner.withBean(Desk.class)
                .withPropertyValues(
                        "extrafun.optionals.loaders.rates.eager=true",
                        "extrafun.optionals.loaders.rates.ttl=1ns",
                        "extrafun.optionals.loaders.down.eager=true",
                        "extrafun.optionals.loaders.thread.timeout=1m")
                .run(context -> {
                    Desk desk = context.getBean(Desk.class);
                    assertThat(loads).hasValue(1);
                    assertThat(desk.byType().get()).isEqualTo(Map.of("USD", 2.0));
                    assertThat(desk.byQualifier().get()).startsWith("extrafun-default-");
                });
    }

    @Test
    void backsOffAndCanBeSwitchedOff() {
        OptionalResolver own = OptionalResolver.builder().build();
        Applications.runner()
                .withBean(OptionalResolver.class, () -> own)
                .run(context ->
                        assertThat(context).getBean(OptionalResolver.class).isSameAs(own));
        Applications.runner()
                .withPropertyValues("extrafun.optionals.enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(OptionalResolver.class));
    }

    static class Duplicate {
        @OptionalLoader("rates")
        String load() {
            return "";
        }
    }

    static class NoValue {
        @OptionalLoader("a")
        void load() {}
    }

    static class Promise {
        @OptionalLoader("a")
        CompletableFuture<String> load() {
            return new CompletableFuture<>();
        }
    }

    static class TwoKeys {
        @OptionalLoader("a")
        String load(int first, int second) {
            return first + "" + second;
        }
    }

    static class Static {
        @OptionalLoader("a")
        static String load() {
            return "";
        }
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(Duplicate.class, "also used by Bank.rates", "its own id"),
                Arguments.of(NoValue.class, "void", "Return the value"),
                Arguments.of(Promise.class, "CompletableFuture", "loaders.a.timeout"),
                Arguments.of(TwoKeys.class, "more than one parameter", "record"),
                Arguments.of(Static.class, "static", "Remove 'static'"));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakenLoaderFailsAtStartUp(Class<?> type, String cause, String remedy) {
        assertMistake(runner.withBean("mistaken", type), remedy, type.getSimpleName() + ".load", "'mistaken'", cause);
    }

    static class Hiding {
        @Bean
        Object hidden() {
            return new Duplicate();
        }
    }

    @Test
    void aLoaderThatTheDeclaredTypeHidesFailsAtStartUp() {
        assertMistake(
                Applications.runner().withUserConfiguration(Hiding.class), "return type as Duplicate", "'hidden'");
    }

    @Test
    void mistakenPropertiesFailAtStartUp() {
        assertMistake(runner.withPropertyValues("extrafun.optionals.loaders.rate.ttl=1m"), "rates", "loaders.rate.");
        assertMistake(
                runner.withPropertyValues("extrafun.optionals.loaders.customer.eager=true"),
                "customer.eager",
                "needs a key");
        assertMistake(
                runner.withPropertyValues(
                        "extrafun.optionals.loaders.rates.timeout=1s", "extrafun.tasks.enabled=false"),
                "extrafun.tasks.enabled",
                "rates.timeout");
    }
}
