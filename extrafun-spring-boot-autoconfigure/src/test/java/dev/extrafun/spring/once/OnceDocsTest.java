package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.once.Once;
import dev.extrafun.once.OnceFlag;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.spring.once.Payments.Receipt;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The examples of docs/once.md. */
class OnceDocsTest {

    static class Ledger {
        final List<String> entries = new ArrayList<>();

        Receipt book(String id, long amount) {
            entries.add(id);
            return new Receipt(id, amount);
        }

        void note(String text) {
            entries.add(text);
        }
    }

    static class Desk {

        private final Ledger ledger;

        Desk(Ledger ledger) {
            this.ledger = ledger;
        }

        @Once(when = "#items > 512")
        public void warnOfLargeOrder(int items) {
            ledger.note("first large order");
        }

        @Once(key = "#userId", ttl = "1h")
        public void greet(long userId) {
            ledger.note("hello, " + userId);
        }
    }

    static class Sql extends JdbcTemplate {
        Sql(DataSource dataSource) {
            super(dataSource);
        }
    }

    private final Ledger ledger = new Ledger();

    @Test
    void example(@TempDir Path directory) {
        try (Shop shop = new Shop(
                Shop.newH2(), Shop.Access.JDBC, Shop.Proxies.CLASS, "jdbc", directory, Sql.class, Payments.class)) {
            shop.sql.execute("CREATE TABLE payment (order_id VARCHAR(36), cents BIGINT)");
            Payments payments = shop.context.getBean(Payments.class);

            assertThat(List.of(payments.charge("a", 10), payments.charge("a", 10)))
                    .containsOnly(new Receipt("a", 10));
            assertThatThrownBy(() -> payments.charge("a", 20)).isInstanceOf(OnceMismatchException.class);
            assertThat(shop.sql.queryForList("SELECT cents FROM payment", Long.class))
                    .containsExactly(10L);
        }
    }

    @Test
    void annotations(@TempDir Path directory) {
        try (Shop shop = new Shop(
                Shop.newH2(), Shop.Access.JDBC, Shop.Proxies.CLASS, "jdbc", directory, Ledger.class, Desk.class)) {
            Desk desk = shop.context.getBean(Desk.class);
            for (int i = 0; i < 2; i++) {
                desk.warnOfLargeOrder(513);
                desk.greet(7);
            }

            assertThat(shop.context.getBean(Ledger.class).entries).containsExactly("first large order", "hello, 7");
        }
    }

    @Test
    void runner(@TempDir Path directory) {
        Store store = new FileStore(directory, StoreSettings.of("shop"));
        try (OnceRunner once = OnceRunner.builder().store(() -> store).build()) {
            for (int i = 0; i < 2; i++) {
                once.run("greet", 7, () -> ledger.note("hello, 7"));

                OnceOperation<Receipt> charge =
                        once.operation("charge").ttl(Duration.ofDays(7)).durable(Receipt.class);
                Receipt receipt = charge.call("order-1", 10, () -> ledger.book("order-1", 10));

                assertThat(receipt.cents()).isEqualTo(10);
            }
            assertThat(once.forget("charge", "order-1")).isTrue();
        }

        assertThat(ledger.entries).containsExactly("hello, 7", "order-1");
    }

    @Test
    void flag() {
        OnceFlag warned = new OnceFlag();
        for (int items : List.of(100, 600, 700)) {
            warned.runIf(items > 512, () -> ledger.note("large order: " + items));
        }

        assertThat(ledger.entries).containsExactly("large order: 600");
    }
}

@Service
class Payments {

    record Receipt(String orderId, long cents) {}

    private final JdbcTemplate sql;

    Payments(JdbcTemplate sql) {
        this.sql = sql;
    }

    @Transactional
    @Once(name = "charge", key = "#orderId", fingerprint = "#cents", durable = true)
    public Receipt charge(String orderId, long cents) {
        sql.update("INSERT INTO payment (order_id, cents) VALUES (?, ?)", orderId, cents);
        return new Receipt(orderId, cents);
    }
}
