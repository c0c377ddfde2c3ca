package dev.extrafun.compatibility.program;

import static dev.extrafun.compatibility.program.Values.NOON;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.compatibility.program.Values.Card;
import dev.extrafun.compatibility.program.Values.Page;
import dev.extrafun.compatibility.program.Values.Receipt;
import dev.extrafun.once.Once;
import dev.extrafun.once.OnceMismatchException;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

/** Makes durable calls with each kind of result, key and fingerprint, and tells for each whether its body ran. */
@Component
class DurableCalls {

    /** One for each tag of the key digest. No two are the same key. */
    private static final List<Object> KEYS = List.of(
            Values.TEXT,
            "k".repeat(5_000),
            'c',
            7,
            BigInteger.TWO.pow(70),
            new BigDecimal("12.50"),
            0.1,
            Double.NEGATIVE_INFINITY,
            true,
            Values.Status.PAID,
            Currency.getInstance("EUR"),
            Values.ID,
            new byte[] {1, 2},
            new int[] {1, 2},
            Arrays.asList("tenant", null, Optional.of(3L), Optional.empty()),
            Values.receipt(),
            new Card("4242"),
            Set.of("a", "b", "c"),
            Map.of("x", 1, "y", List.of(2)),
            NOON.toInstant(),
            Duration.ofMillis(1_500),
            NOON.toLocalDate(),
            NOON.toLocalTime(),
            YearMonth.from(NOON),
            NOON.toLocalDateTime(),
            NOON.toOffsetDateTime(),
            NOON);

    private final OnceRunner once;
    private final TransactionTemplate transactions;
    private final Till till;

    DurableCalls(OnceRunner once, TransactionTemplate transactions, Till till) {
        this.once = once;
        this.transactions = transactions;
        this.till = till;
    }

    /** Calls with the same {@code batch} use the same keys. */
    List<String> callAll(String batch) {
        List<String> outcomes = new ArrayList<>();
        for (Variant variant : Variant.values()) {
            for (Values.Result result : Values.results()) {
                OnceOperation<Object> operation = variant.operation(once, result.name(), result.type());
                outcomes.add(check(
                        operation.name(),
                        result.value(),
                        onRun -> variant.call(
                                transactions,
                                () -> operation.call(batch, () -> {
                                    onRun.run();
                                    return result.value();
                                }))));
            }
            outcomes.add(callWithFingerprint(variant, variant.operation(once, "fingerprint", String.class), batch, 1));
        }
        OnceOperation<String> byKey = Variant.PLAIN.operation(once, "keys " + batch, String.class);
        for (Object key : KEYS) {
            outcomes.add(callWithFingerprint(Variant.PLAIN, byKey, key, key));
        }
        outcomes.addAll(callAnnotatedMethods(batch));
        return outcomes;
    }

    private String callWithFingerprint(Variant variant, OnceOperation<String> operation, Object key, Object print) {
        return check(operation.name() + " with a " + key.getClass().getSimpleName(), "done", onRun -> {
            String answer = variant.call(
                    transactions,
                    () -> operation.call(key, print, () -> {
                        onRun.run();
                        return "done";
                    }));
            assertThatThrownBy(() -> variant.call(transactions, () -> operation.call(key, "another", () -> "again")))
                    .isInstanceOf(OnceMismatchException.class);
            return answer;
        });
    }

    private List<String> callAnnotatedMethods(String batch) {
        Receipt receipt = Values.receipt();
        List<String> outcomes = new ArrayList<>();
        outcomes.add(check("charge", new Page<>(List.of(receipt), 1), onRun -> till.charge(batch, 7, receipt, onRun)));
        outcomes.add(
                check("stage", receipt, onRun -> till.chargeLater(batch, onRun).join()));
        outcomes.add(check("void", "nothing", onRun -> {
            till.sendMail(batch, onRun);
            return "nothing";
        }));
        // A call without a key has no room for the batch, so only the first batch makes one.
        if (batch.startsWith("before")) {
            outcomes.add(check("no key", 3, till::migrate));
        }
        return outcomes;
    }

    /** Gives {@code call} a callback for its body to run, and requires the expected answer whether it does or not. */
    private static String check(String name, Object expected, Function<Runnable, Object> call) {
        AtomicBoolean ran = new AtomicBoolean();
        return name + ": "
                + Program.outcomeOf(() -> {
                    Object answer = call.apply(() -> ran.set(true));
                    Values.requireEqual(answer, expected);
                    return ran.get() ? "ran" : "replayed";
                });
    }

    @Component
    static class Till {

        @Transactional
        @Once(name = "charge", key = "{#tenant, #order}", fingerprint = "#request", ttl = "7d", durable = true)
        public Page<Receipt> charge(String tenant, long order, Receipt request, Runnable onRun) {
            onRun.run();
            return new Page<>(List.of(request), 1);
        }

        @Once(name = "Charge later", key = "#order", durable = true)
        public CompletableFuture<Receipt> chargeLater(String order, Runnable onRun) {
            onRun.run();
            return CompletableFuture.supplyAsync(Values::receipt);
        }

        @Transactional
        @Once(name = "mail", key = "#order", durable = true, joinTransaction = false)
        public void sendMail(String order, Runnable onRun) {
            onRun.run();
        }

        @Once(name = "migrate", durable = true)
        public int migrate(Runnable onRun) {
            onRun.run();
            return 3;
        }
    }
}
