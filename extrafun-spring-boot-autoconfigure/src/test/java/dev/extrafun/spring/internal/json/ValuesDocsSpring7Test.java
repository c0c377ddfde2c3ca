package dev.extrafun.spring.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.spring.store.StoreAutoConfiguration;
import dev.extrafun.store.JacksonModules;
import dev.extrafun.store.JsonCodec;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** The examples in docs/values.md. The module is one for Jackson 3. */
class ValuesDocsSpring7Test {

    record Sku(String code) {}

    static class Stock {
        final Map<Sku, Long> sold = new ConcurrentHashMap<>();
        final Deque<String> recentOrders = new ArrayDeque<>();
        transient long lookups;
    }

    @Configuration
    static class StoredValues {

        @Bean
        JacksonModules storedMoney() {
            return JacksonModules.of(new MoneyModule());
        }
    }

    /** As a library has it: no constructor that JSON could use, and a cache. */
    static final class Money {
        private final BigDecimal amount;
        private String text;

        private Money(String digits, int scale) {
            amount = new BigDecimal(digits).setScale(scale);
        }

        @Override
        public String toString() {
            if (text == null) {
                text = amount.toPlainString();
            }
            return text;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Money money && amount.compareTo(money.amount) == 0;
        }

        @Override
        public int hashCode() {
            return amount.hashCode();
        }
    }

    static final class MoneyModule extends SimpleModule {
        MoneyModule() {
            addSerializer(Money.class, ToStringSerializer.instance);
            addDeserializer(Money.class, new ValueDeserializer<>() {
                @Override
                public Money deserialize(JsonParser in, DeserializationContext context) {
                    return new Money(in.getString(), 2);
                }
            });
        }
    }

    record Invoice(Money total, Map<Money, Integer> coins) {}

    private final ApplicationContextRunner runner =
            new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(StoreAutoConfiguration.class));

    @Test
    void stockComesBackAsItWas() {
        JsonCodec codec = JsonCodec.create(1024);
        Stock stock = new Stock();
        stock.sold.put(new Sku("A1"), 3L);
        stock.recentOrders.add("o1");
        stock.lookups = 9;

        byte[] json = codec.encode(stock, Stock.class);
        Stock copy = (Stock) codec.decode(json, Stock.class);

        assertThat(json).asString(UTF_8).isEqualTo("{\"recentOrders\":[\"o1\"],\"sold\":{\"A1\":3}}");
        assertThat(copy.sold).isInstanceOf(ConcurrentHashMap.class).isEqualTo(stock.sold);
        assertThat(copy.lookups).isZero();
    }

    @Test
    void aModuleBeanReachesTheCodec() {
        runner.withUserConfiguration(StoredValues.class).run(context -> {
            JsonCodec codec = context.getBean(JsonCodec.class);
            Invoice invoice = new Invoice(new Money("1.5", 2), Map.of(new Money("0.5", 2), 3));

            codec.requireRebuildable(Invoice.class);
            byte[] json = codec.encode(invoice, Invoice.class);

            assertThat(json).asString(UTF_8).contains("\"total\":\"1.50\"");
            assertThat(codec.decode(json, Invoice.class)).isEqualTo(invoice);
        });
    }
}
