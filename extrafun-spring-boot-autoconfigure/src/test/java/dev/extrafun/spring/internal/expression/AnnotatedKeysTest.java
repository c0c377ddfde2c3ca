package dev.extrafun.spring.internal.expression;

import static dev.extrafun.spring.support.Applications.assertMistake;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.internal.Mistakes;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.OnceAutoConfiguration;
import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.spring.support.Applications;
import dev.extrafun.testing.Warnings;
import java.io.Serializable;
import java.net.URI;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class AnnotatedKeysTest {

    @RegisterExtension
    final Warnings warnings = new Warnings(Mistakes.class);

    private final ApplicationContextRunner application = Applications.runner()
            .withConfiguration(AutoConfigurations.of(OnceAutoConfiguration.class, StoreAutoConfiguration.class))
            .withPropertyValues("extrafun.store.type=memory");
    private final ApplicationContextRunner strict = application.withPropertyValues("extrafun.strict=true");

    public static class Request {
        private final int cents;

        Request(int cents) {
            this.cents = cents;
        }

        public int getCents() {
            return cents;
        }

        public Booking getBooking() {
            return new Booking(UUID.randomUUID(), List.of());
        }
    }

    public record Booking(UUID id, List<Date> nights) {}

    static class Mistaken {
        @Once(key = "#request")
        void inMemory(Request request) {}

        @Once(name = "whole", key = "#request", durable = true)
        void whole(Request request) {}

        @Once(name = "nested", key = "{#user, #request.booking}", durable = true)
        void nested(String user, Request request) {}
    }

    static class Payments {
        @Once(name = "pay", key = "{#user, #key}", fingerprint = "#request", durable = true)
        int pay(String user, String key, Request request) {
            return request.getCents();
        }

        @Once(name = "open", key = "{#request.booking.id, #request.getCents(), #any, #some}", durable = true)
        void open(Request request, Object any, Serializable some) {}

        @Once(key = "{#uri, #request.booking, #parts}")
        void inMemory(URI uri, Request request, List<? extends CharSequence> parts) {}
    }

    @Test
    void aDeclaredTypeIsReportedOnceAtStartUp() {
        application.withBean("shop", Mistaken.class).run(context -> {
            assertThat(warnings.messages)
                    .satisfiesExactly(
                            first -> assertThat(first).contains("Mistaken.inMemory", "'shop'", "Request", "equals"),
                            second -> assertThat(second).contains("Mistaken.nested", "java.util.Date", "stable form"),
                            third -> assertThat(third).contains("Mistaken.whole", "Request", "fingerprint"));

            context.getBean(Mistaken.class).inMemory(new Request(1));
            assertThat(warnings.messages).hasSize(3);
        });
        assertMistake(strict.withBean(Mistaken.class), "equals and hashCode", "Mistaken.inMemory");
    }

    @Test
    void aMissingPartIsReportedWithItsMethod() {
        application.withBean("payments", Payments.class).run(context -> {
            Payments payments = context.getBean(Payments.class);
            payments.pay("ann", null, new Request(5));
            payments.pay("bob", null, new Request(5));

            assertThat(warnings.messages).singleElement().asString().contains("Payments.pay", "'payments'", "null");
        });
    }

    @Test
    void aStrictApplicationRunsCorrectCodeAndRefusesAMissingPart() {
        strict.withBean(Payments.class).run(context -> {
            Payments payments = context.getBean(Payments.class);

            assertThat(payments.pay("ann", "k", new Request(5))).isEqualTo(5);
            assertThat(payments.pay("ann", "k", new Request(5))).isEqualTo(5);
            assertThatThrownBy(() -> payments.pay("ann", "k", new Request(700)))
                    .isInstanceOf(OnceMismatchException.class);
            assertThatIllegalStateException().isThrownBy(() -> payments.pay("ann", null, new Request(5)));
            assertThat(context.getBean(OnceRunner.class).forget("pay", List.of("ann", "k")))
                    .isTrue();
        });
    }
}
