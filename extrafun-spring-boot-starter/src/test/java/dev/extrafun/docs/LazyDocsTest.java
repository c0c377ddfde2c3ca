package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.docs.LazyDocsTest.Example.Bank;
import dev.extrafun.docs.LazyDocsTest.Example.Invoices;
import dev.extrafun.docs.LazyDocsTest.Example.Rates;
import dev.extrafun.lazy.LazyOptional;
import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.lazy.OptionalResolver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.stereotype.Component;

class LazyDocsTest {

    private final ApplicationContextRunner application = new ApplicationContextRunner()
            .withUserConfiguration(Application.class)
            .withBean(Bank.class)
            .withBean(Invoices.class);

    @Test
    void aValueOfOnesOwn(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("motto"), "first");

        LazyOptional<String> motto = LazyOptional.loadedBy("motto", () -> Files.readString(file));

        boolean unknown = motto.isUnknown(); // true
        String loaded = motto.get(); // reads the file
        motto.clear(); // the next get reads it again

        Files.writeString(file, "second");
        assertThat(unknown).isTrue();
        assertThat(List.of(loaded, motto.get())).containsExactly("first", "second");
    }

    @Test
    void theCompleteExampleLoadsAtFirstUse() {
        application.run(context -> {
            Invoices invoices = context.getBean(Invoices.class);

            assertThat(invoices.rates.isUnknown()).isTrue();
            assertThat(invoices.inDollars(8)).isEqualTo(10);
            assertThat(invoices.rates.peek()).contains(new Rates(1.25));
        });
    }

    @Test
    void withThePagesSettingsItLoadsAtStartUp() {
        application
                .withPropertyValues(Page.of("docs/lazy.md").settings())
                .run(context ->
                        assertThat(context.getBean(Invoices.class).rates.peek()).contains(new Rates(1.25)));
    }

    @Test
    void aValueForAKey() {
        application.withBean(Customers.class).run(context -> {
            OptionalResolver resolver = context.getBean(OptionalResolver.class);

            LazyOptional<Customer> customer = resolver.lazy("customer", 42L, Customer.class);

            assertThat(customer.isUnknown()).isTrue();
            assertThat(customer.get()).isEqualTo(new Customer(42));
        });
    }

    @EnableAutoConfiguration
    static class Application {}

    record Customer(long id) {}

    static class Customers {

        @OptionalLoader("customer")
        public Customer findCustomer(long id) {
            return new Customer(id);
        }
    }

    /** The members of an interface are static without saying so, which lets them stand here as they do on the page. */
    interface Example {

        record Rates(double dollarsPerEuro) {}

        @Component
        class Bank {

            @OptionalLoader("rates")
            public Rates fetchRates() {
                return new Rates(1.25); // stands for a slow call to the bank
            }
        }

        @Component
        class Invoices {

            private final LazyOptional<Rates> rates;

            Invoices(LazyOptional<Rates> rates) {
                this.rates = rates;
            }

            double inDollars(double euros) {
                return euros * rates.get().dollarsPerEuro();
            }
        }
    }
}
