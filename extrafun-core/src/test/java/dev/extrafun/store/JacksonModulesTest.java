package dev.extrafun.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.time.Duration;
import java.time.LocalDate;
import org.junit.jupiter.api.Test;

/** The manual's test covers a module for Jackson 3. */
class JacksonModulesTest {

    interface Money {}

    record Euros(String amount) implements Money {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        Euros {}

        @Override
        public String toString() {
            return amount;
        }
    }

    record Invoice(Money total, LocalDate due, Duration grace) {}

    @Test
    void modulesChooseTheirJacksonAndLeaveTimesAlone() {
        SimpleModule money = new SimpleModule("money")
                .addSerializer(Money.class, ToStringSerializer.instance)
                .addAbstractTypeMapping(Money.class, Euros.class);
        JsonCodec codec = JsonCodec.create(1024, JacksonModules.of(money).and(JacksonModules.of(new JavaTimeModule())));
        Invoice invoice = new Invoice(new Euros("1.50"), LocalDate.of(2026, 1, 2), Duration.ofHours(1));

        codec.requireRebuildable(Invoice.class);
        byte[] json = codec.encode(invoice, Invoice.class);

        assertThat(json).asString(UTF_8).isEqualTo("{\"due\":\"2026-01-02\",\"grace\":\"PT1H\",\"total\":\"1.50\"}");
        assertThat(codec.decode(json, Invoice.class)).isEqualTo(invoice);
        assertThatThrownBy(() -> JsonCodec.create(1024).requireRebuildable(Invoice.class))
                .hasMessageContainingAll("Invoice.total", "JacksonModules");
    }

    @Test
    void whatIsNoModuleIsRefusedAtOnce() {
        assertThatThrownBy(() -> JacksonModules.of(new SimpleModule(), JavaTimeModule.class))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("java.lang.Class", "Give instances");
    }
}
