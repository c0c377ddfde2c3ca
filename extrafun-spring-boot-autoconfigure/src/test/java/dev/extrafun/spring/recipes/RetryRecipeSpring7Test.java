package dev.extrafun.spring.recipes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.spring.recipes.RetryRecipeSpring7Test.Vendor;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import dev.extrafun.task.WithTimeout;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.stereotype.Service;

class RetryRecipeSpring7Test {

    interface Vendor {
        String quote(String item);
    }

    @EnableResilientMethods(proxyTargetClass = true)
    static class Retries {}

    static class WithoutInnerLimit {
        private final Vendor vendor;

        WithoutInnerLimit(Vendor vendor) {
            this.vendor = vendor;
        }

        @Retryable(delay = 1)
        public String fetch(String item) {
            return vendor.quote(item);
        }
    }

    private final AtomicInteger calls = new AtomicInteger();
    private final ApplicationContextRunner application = Recipes.application(
                    Retries.class, Quotes.class, QuoteClient.class, WithoutInnerLimit.class)
            .withBean(Vendor.class, () -> item -> calls.incrementAndGet() == 1 ? Recipes.hang(String.class) : "12.50");

    @Test
    void anAttemptThatExpiresIsRetried() {
        application
                .withPropertyValues("quotes.total=1m", "quotes.attempt=500ms")
                .run(context ->
                        assertThat(context.getBean(Quotes.class).quote("bolts")).isEqualTo("12.50"));
    }

    @Test
    void onlyTheInnerLimitKeepsARetryFromGoingOnPastTheOuterOne() {
        application
                .withPropertyValues("quotes.total=500ms", "quotes.attempt=1m")
                .run(context -> {
                    assertThatThrownBy(() -> context.getBean(Quotes.class).quote("bolts"))
                            .isInstanceOf(DeadlineExceededException.class);
                    assertThat(calls.getAndSet(0)).isLessThan(2);

                    WithoutInnerLimit client = context.getBean(WithoutInnerLimit.class);
                    assertThatThrownBy(() -> context.getBean(TaskRunner.class)
                                    .within(Duration.ofMillis(500), () -> client.fetch("bolts")))
                            .isInstanceOf(DeadlineExceededException.class);
                    assertThat(calls).hasValue(2);
                });
    }
}

@Service
class Quotes {
    private final QuoteClient client;

    Quotes(QuoteClient client) {
        this.client = client;
    }

    @WithTimeout("${quotes.total:5s}")
    public String quote(String item) {
        return client.fetch(item);
    }
}

@Service
class QuoteClient {
    private final Vendor vendor;

    QuoteClient(Vendor vendor) {
        this.vendor = vendor;
    }

    @Retryable(maxRetries = 3, delay = 100)
    @WithTimeout("${quotes.attempt:2s}")
    public String fetch(String item) {
        return vendor.quote(item);
    }
}
