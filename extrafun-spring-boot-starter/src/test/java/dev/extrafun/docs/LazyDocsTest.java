package dev.extrafun.docs;

import static org.assertj.core.api.Assertions.assertThat;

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

class LazyDocsTest {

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
    void loadersWithThePagesSettings() {
        new ApplicationContextRunner()
                .withUserConfiguration(Loaders.class, Invoices.class)
                .withPropertyValues(Page.of("docs/lazy.md").settings())
                .run(context -> {
                    Invoices invoices = context.getBean(Invoices.class);

                    assertThat(invoices.rates.peek()).contains(new Rates(1.1));
                    assertThat(invoices.customer.isUnknown()).isTrue();
                    assertThat(invoices.customer.get()).isEqualTo(new Customer(42));
                });
    }

    record Rates(double dollar) {}

    record Customer(long id) {}

    static class Bank {

        Rates fetchRates() {
            return new Rates(1.1);
        }

        Customer findCustomer(long id) {
            return new Customer(id);
        }
    }

    @EnableAutoConfiguration
    static class Loaders {

        private final Bank bank = new Bank();

        @OptionalLoader("rates")
        public Rates rates() {
            return bank.fetchRates();
        }

        @OptionalLoader("customer")
        public Customer customer(long id) {
            return bank.findCustomer(id);
        }
    }

    static class Invoices {

        final LazyOptional<Rates> rates;
        final LazyOptional<Customer> customer;

        Invoices(LazyOptional<Rates> rates, OptionalResolver resolver) {
            this.rates = rates;
            this.customer = resolver.lazy("customer", 42L, Customer.class);
        }
    }
}
