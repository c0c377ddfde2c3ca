package dev.extrafun.benchmarks;

import dev.extrafun.once.Once;
import java.sql.Connection;
import java.util.Objects;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;
import tools.jackson.databind.json.JsonMapper;

/** One payment, guarded by the annotation and guarded by hand. */
final class Payments {

    record Receipt(String id, long cents) {}

    private Payments() {}

    static void createTables(JdbcTemplate sql) {
        sql.execute("CREATE TABLE payment (id VARCHAR(64) PRIMARY KEY, cents BIGINT)");
        sql.execute("CREATE TABLE guard (id VARCHAR(64) PRIMARY KEY, cents BIGINT, result VARCHAR(255),"
                + " expires_at TIMESTAMP NULL)");
        sql.execute("CREATE INDEX guard_expiry ON guard (expires_at)");
    }

    static Receipt book(JdbcTemplate sql, String id, long cents) {
        sql.update("INSERT INTO payment VALUES (?, ?)", id, cents);
        return new Receipt(id, cents);
    }

    static class Annotated {
        private final JdbcTemplate sql;

        Annotated(JdbcTemplate sql) {
            this.sql = sql;
        }

        @Transactional
        @Once(name = "pay", key = "#id", fingerprint = "#cents", ttl = "24h", durable = true)
        public Receipt pay(String id, long cents) {
            return book(sql, id, cents);
        }
    }

    static class ByHand {
        private final JdbcTemplate sql;
        private final JsonMapper json;
        private final String claim;

        ByHand(JdbcTemplate sql, JsonMapper json) {
            this.sql = sql;
            this.json = json;
            String product = sql.execute(
                    (Connection connection) -> connection.getMetaData().getDatabaseProductName());
            this.claim = "PostgreSQL".equals(product)
                    ? "INSERT INTO guard VALUES (?, ?, NULL, now() + INTERVAL '1 day') ON CONFLICT DO NOTHING"
                    : "INSERT IGNORE INTO guard VALUES (?, ?, NULL, now() + INTERVAL 1 DAY)";
        }

        @Transactional
        public Receipt pay(String id, long cents) {
            if (sql.update(claim, id, cents) == 0) {
                String stored = sql.queryForObject(
                        "SELECT result FROM guard WHERE id = ? AND cents = ?", String.class, id, cents);
                return json.readValue(Objects.requireNonNull(stored), Receipt.class);
            }
            Receipt receipt = book(sql, id, cents);
            sql.update("UPDATE guard SET result = ? WHERE id = ?", json.writeValueAsString(receipt), id);
            return receipt;
        }
    }
}
