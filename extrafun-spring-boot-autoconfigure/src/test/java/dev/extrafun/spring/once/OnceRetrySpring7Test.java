package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.once.Once;
import dev.extrafun.task.WithTimeout;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.transaction.annotation.Transactional;

/** Once under Spring Framework's own retry. */
class OnceRetrySpring7Test {

    @EnableResilientMethods
    static class Resilience {}

    interface Retried {
        String durable(Supplier<String> body);

        String inMemory(Supplier<String> body);
    }

    static class Annotated implements Retried {

        @Override
        @Retryable(delay = 1)
        @WithTimeout("1m")
        @Transactional
        @Once(name = "retried", durable = true)
        public String durable(Supplier<String> body) {
            return body.get();
        }

        @Override
        @Retryable(delay = 1)
        @WithTimeout("1m")
        @Transactional
        @Once
        public String inMemory(Supplier<String> body) {
            return body.get();
        }
    }

    @ParameterizedTest
    @CsvSource({"JDBC, CLASS", "JPA, INTERFACE"})
    void theAttemptThatSucceedsIsTheOneOnRecord(Shop.Access access, Shop.Proxies proxies, @TempDir Path directory) {
        try (Shop shop =
                new Shop(Shop.newH2(), access, proxies, "jdbc", directory, Resilience.class, Annotated.class)) {
            Retried retried = shop.context.getBean(Retried.class);
            AtomicInteger runs = new AtomicInteger();
            Supplier<String> everyOtherFails = () -> {
                shop.book("a");
                if (runs.incrementAndGet() % 2 == 1) {
                    throw new IllegalStateException();
                }
                return "run " + runs;
            };

            assertThat(List.of(retried.durable(everyOtherFails), retried.durable(everyOtherFails)))
                    .containsOnly("run 2");
            assertThat(List.of(retried.inMemory(everyOtherFails), retried.inMemory(everyOtherFails)))
                    .containsOnly("run 4");
            assertThat(shop.bookings("a")).isEqualTo(2);
        }
    }
}
