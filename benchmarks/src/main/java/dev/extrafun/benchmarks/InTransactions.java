package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.newKey;

import dev.extrafun.benchmarks.Turns.Entrant;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import org.springframework.boot.WebApplicationType;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

/** Durable once inside a transaction. The argument is the JDBC URL of an empty database; by default it starts PostgreSQL. */
final class InTransactions {

    private static final int ROUNDS = Integer.getInteger("rounds", 200);
    private static final int MANY_KEYS = 10_000;
    private static final int FEW_KEYS = 100;

    private InTransactions() {}

    public static void main(String[] args) throws Exception {
        if (args.length > 0) {
            measure(args[0]);
            return;
        }
        try (EmbeddedPostgres postgres = EmbeddedPostgres.start()) {
            measure(postgres.getJdbcUrl("postgres", "postgres"));
        }
    }

    private static void measure(String url) throws Exception {
        Applications applications = new Applications(url, WebApplicationType.NONE);
        try (var plain = applications.withoutStarter(Payments.ByHand.class);
                var starter = applications.withStarter(Payments.Annotated.class)) {
            Payments.createTables(plain.getBean(JdbcTemplate.class));
            Payments.ByHand byHand = plain.getBean(Payments.ByHand.class);
            Payments.Annotated ours = starter.getBean(Payments.Annotated.class);
            Turns.compare(
                    "A first call",
                    ROUNDS,
                    50,
                    new Entrant("by hand", () -> byHand.pay(newKey(), 10)),
                    new Entrant("ours", () -> ours.pay(newKey(), 10)));
            Turns.compare(
                    "A repeat among repeats",
                    ROUNDS,
                    50,
                    new Entrant("by hand", () -> byHand.pay("repeated by hand", 10)),
                    new Entrant("ours", () -> ours.pay("repeated", 10)));
            Turns.compare(
                    "A repeat after a first call, which is not timed",
                    ROUNDS * 25,
                    1,
                    new Entrant("by hand", () -> byHand.pay("repeated by hand", 10))
                            .after(() -> byHand.pay(newKey(), 10)),
                    new Entrant("ours", () -> ours.pay("repeated", 10)).after(() -> ours.pay(newKey(), 10)));
            TransactionTemplate transaction = starter.getBean(TransactionTemplate.class);
            Turns.compare(
                    MANY_KEYS + " keys",
                    3,
                    1,
                    new Entrant(FEW_KEYS + " in each transaction", () -> payInBatches(transaction, ours, FEW_KEYS)),
                    new Entrant("all in one", () -> payInBatches(transaction, ours, MANY_KEYS)));
        }
    }

    private static void payInBatches(TransactionTemplate transaction, Payments.Annotated payments, int batch) {
        for (int paid = 0; paid < MANY_KEYS; paid += batch) {
            transaction.executeWithoutResult(status -> {
                for (int key = 0; key < batch; key++) {
                    payments.pay(newKey(), 10);
                }
            });
        }
    }
}
