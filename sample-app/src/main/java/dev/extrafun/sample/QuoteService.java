package dev.extrafun.sample;

import static dev.extrafun.collect.Sequences.split;

import dev.extrafun.collect.Split;
import dev.extrafun.sample.DeskProperties.Supplier;
import dev.extrafun.task.CancellableTask;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.task.TaskRunner;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Service;

/** Asks all suppliers at once, under one deadline. */
@Service
class QuoteService {

    /** What one supplier had to say after {@code millis}; no price if it was cancelled. */
    record Offer(String supplier, @Nullable BigDecimal price, long millis) {}

    record Quotes(String item, int quantity, List<Offer> answered, List<Offer> cancelled) {}

    private final TaskRunner tasks;
    private final List<Supplier> suppliers;
    private final Stats stats;

    QuoteService(@Qualifier("suppliers") TaskRunner tasks, DeskProperties desk, Stats stats) {
        this.tasks = tasks;
        this.suppliers = desk.suppliers();
        this.stats = stats;
    }

    /** Fails with the expired deadline only if nobody has answered. */
    Quotes ask(String item, int quantity, Duration deadline) {
        long start = System.nanoTime();
        Map<Supplier, Offer> answers = new ConcurrentHashMap<>();
        try {
            // Tasks started under a limit are cancelled when it runs out.
            tasks.named("quotes")
                    .runWithin(
                            deadline,
                            () -> suppliers.stream()
                                    .map(supplier -> tasks.named(supplier.name())
                                            .runWithCancel(
                                                    () -> answers.put(supplier, call(supplier, quantity, start))))
                                    .toList()
                                    .forEach(CancellableTask::await));
        } catch (DeadlineExceededException e) {
            if (answers.isEmpty()) {
                stats.quoted(suppliers.size());
                throw e;
            }
        }
        List<Offer> all = suppliers.stream()
                .map(supplier -> answers.getOrDefault(supplier, new Offer(supplier.name(), null, millisSince(start))))
                .toList();
        Split<Offer> offers = split(offer -> offer.price() != null, all);
        stats.quoted(offers.rest().size());
        return new Quotes(item, quantity, offers.matching(), offers.rest());
    }

    /** Stands in for a remote call. */
    private static Offer call(Supplier supplier, int quantity, long start) throws InterruptedException {
        Thread.sleep(supplier.delay().toMillis());
        BigDecimal price = supplier.unitPrice().multiply(BigDecimal.valueOf(quantity));
        return new Offer(supplier.name(), price, millisSince(start));
    }

    private static long millisSince(long start) {
        return Duration.ofNanos(System.nanoTime() - start).toMillis();
    }
}
