package dev.extrafun.benchmarks;

import static dev.extrafun.benchmarks.Samples.newKey;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.once.OnceOperation;
import dev.extrafun.once.OnceRunner;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import net.javacrumbs.shedlock.core.LockConfiguration;
import net.javacrumbs.shedlock.core.LockProvider;
import net.javacrumbs.shedlock.core.SimpleLock;
import net.javacrumbs.shedlock.provider.jdbctemplate.JdbcTemplateLockProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.jdbc.core.JdbcTemplate;

/** Durable once outside a transaction, on a fresh PostgreSQL over loopback that does not wait for the disk. */
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 5, time = 1)
public class Durable extends Micro {

    private static final String REPEATED = "repeated";

    private EmbeddedPostgres postgres;
    private HikariDataSource pool;
    private OnceRunner runner;
    private OnceOperation<String> charge;
    private OnceOperation<String> chargeWithTtl;
    private LockProvider shedLock;

    @Setup
    public void start() throws IOException {
        postgres = EmbeddedPostgres.start();
        pool = new HikariDataSource();
        pool.setJdbcUrl(postgres.getJdbcUrl("postgres", "postgres"));
        JdbcTemplate jdbc = new JdbcTemplate(pool);
        jdbc.execute("CREATE TABLE plain (id VARCHAR(64) PRIMARY KEY, result VARCHAR(64))");
        jdbc.execute("CREATE TABLE expiring (id VARCHAR(64) PRIMARY KEY, result VARCHAR(64), expires_at TIMESTAMPTZ)");
        jdbc.execute("CREATE INDEX ON expiring (expires_at)");
        jdbc.execute("CREATE TABLE shedlock (name VARCHAR(64) PRIMARY KEY, lock_until TIMESTAMP NOT NULL,"
                + " locked_at TIMESTAMP NOT NULL, locked_by VARCHAR(255) NOT NULL)");
        shedLock = new JdbcTemplateLockProvider(JdbcTemplateLockProvider.Configuration.builder()
                .withJdbcTemplate(jdbc)
                .usingDbTime()
                .build());
        var store = new JdbcStore(pool, StoreSettings.of("benchmark"), SchemaInitialization.ALWAYS);
        runner = OnceRunner.builder().store(() -> store).build();
        charge = runner.operation("charge").durable(String.class);
        chargeWithTtl = runner.operation("hourly").ttl(Duration.ofHours(1)).durable(String.class);

        charge.call(REPEATED, () -> "done");
        SimpleLock unused = lock(REPEATED).orElseThrow();
    }

    @TearDown
    public void stop() throws IOException {
        runner.close();
        pool.close();
        postgres.close();
    }

    @Benchmark
    public String ours() {
        return charge.call(newKey(), () -> "done");
    }

    @Benchmark
    public String oursWithTtl() {
        return chargeWithTtl.call(newKey(), () -> "done");
    }

    @Benchmark
    public String oursRepeat() {
        return charge.call(REPEATED, () -> "again");
    }

    @Benchmark
    public void shedLock() {
        lock(newKey()).orElseThrow().unlock();
    }

    @Benchmark
    public boolean shedLockRefusal() {
        return lock(REPEATED).isEmpty();
    }

    @Benchmark
    public int floor() throws SQLException {
        String key = newKey();
        return update("INSERT INTO plain (id) VALUES (?)", key)
                + update("UPDATE plain SET result = 'done' WHERE id = ?", key);
    }

    @Benchmark
    public int floorWithExpiry() throws SQLException {
        String key = newKey();
        return update("INSERT INTO expiring (id, expires_at) VALUES (?, now() + INTERVAL '1 hour')", key)
                + update("UPDATE expiring SET result = 'done' WHERE id = ?", key);
    }

    private int update(String sql, String key) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, key);
            return statement.executeUpdate();
        }
    }

    private Optional<SimpleLock> lock(String name) {
        return shedLock.lock(new LockConfiguration(Instant.now(), name, Duration.ofHours(1), Duration.ZERO));
    }
}
