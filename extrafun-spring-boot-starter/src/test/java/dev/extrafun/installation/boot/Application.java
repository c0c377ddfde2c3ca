package dev.extrafun.installation.boot;

import dev.extrafun.lazy.OptionalLoader;
import dev.extrafun.once.Once;
import dev.extrafun.state.Persisted;
import dev.extrafun.state.Restorable;
import dev.extrafun.state.Storable;
import dev.extrafun.task.WithTimeout;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.stereotype.Service;

/** Uses all four features, in a project of its own. Each run finds what the earlier ones stored. */
@SpringBootApplication
class Application {

    record Entry(int run, String boot, BigDecimal amount, Instant at, LocalDate due, Optional<String> note) {

        static Entry of(int run, String boot) {
            return new Entry(
                    run,
                    boot,
                    new BigDecimal("10.50"),
                    Instant.parse("2026-01-02T03:04:05.123456789Z"),
                    LocalDate.of(2026, 2, 28),
                    Optional.of("Grüße \"€\" 😀"));
        }
    }

    @Service
    static class Work {

        @WithTimeout("100ms")
        public void hang() throws InterruptedException {
            new CountDownLatch(1).await();
        }

        @Once(name = "book", key = "#run", durable = true)
        public List<Entry> book(int run, String boot) {
            return List.of(Entry.of(run, boot));
        }

        @OptionalLoader("greeting")
        public String greeting() {
            return "hello";
        }
    }

    @Service
    @Persisted(name = "journal")
    static class Journal implements Storable<List<Entry>>, Restorable<List<Entry>> {

        final List<Entry> entries = new CopyOnWriteArrayList<>();

        @Override
        public List<Entry> store() {
            return List.copyOf(entries);
        }

        @Override
        public void restore(List<Entry> state) {
            entries.clear();
            entries.addAll(state);
        }
    }
}
