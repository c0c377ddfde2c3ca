package dev.extrafun.once;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.RedisProcess;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Prints what a durable call takes among a thousand and among a million stored keys. Not part of the suite: run it by
 * name. Calls on the two stores alternate, so that both meet the same noise.
 */
@Tag("slow")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class KeyCountMeasurement {

    private static final int FEW = 1_000;
    private static final int MANY = 1_000_000;
    private static final int CALLS = 200;
    private static final int WARM_UP_ROUNDS = 10;

    @Test
    void postgres() throws Exception {
        measureSql(
                TestServers.postgres(),
                "md5('a' || n) || md5('b' || n)",
                "generate_series(1, %d) n",
                "VACUUM ANALYZE extrafun_once");
    }

    @Test
    void mariadb() throws Exception {
        // The default of 128 MB does not hold a million keys.
        TestServers.mariadb().execute("SET GLOBAL innodb_buffer_pool_size = " + (512 << 20));
        measureSql(
                TestServers.mariadb(),
                "SHA2(seq, 256) AS id",
                "seq_1_to_%d ORDER BY id",
                "ANALYZE TABLE extrafun_once");
    }

    @Test
    void redis() throws Exception {
        try (RedisProcess few = new RedisProcess(List.of());
                RedisProcess many = new RedisProcess(List.of())) {
            measure("Redis", fill(few, FEW), fill(many, MANY));
        }
    }

    @Test
    void files(@TempDir Path directory) throws Exception {
        measure("files", fill(directory.resolve("few"), FEW), fill(directory.resolve("many"), MANY));
    }

    private static void measureSql(SqlServer server, String id, String series, String analyze) throws Exception {
        List<String> urls = new ArrayList<>();
        for (int keys : List.of(FEW, MANY)) {
            SqlServer database = server.newDatabase();
            try (Backend backend = Backend.open(database.url())) {
                backend.store().claims().verify();
            }
            database.execute("INSERT INTO extrafun_once SELECT 'once-test', " + id
                    + ", 'charge', 1, REPEAT('c', 32), NULL, NULL, NULL, '1' FROM " + series.formatted(keys));
            database.execute(analyze);
            urls.add(database.url());
        }
        measure(server.protocol(), urls.get(0), urls.get(1));
    }

    private static String fill(RedisProcess server, int keys) {
        String script = """
                for n = ARGV[1] + 1, ARGV[1] + 1000 do
                  redis.call('HSET', KEYS[1] .. string.format('%064d', n),
                    'format', '1', 'owner', string.rep('c', 32), 'fingerprint', '', 'lease', '', 'result', '1')
                end
                return {}
                """;
        try (LettuceScripts client = new LettuceScripts(server.address())) {
            for (int from = 0; from < keys; from += 1000) {
                client.run(
                        script,
                        "extrafun:once-test:once:charge:",
                        List.of(Integer.toString(from).getBytes(UTF_8)));
            }
            assertThat(client.commands().dbsize()).isEqualTo(keys);
        }
        return Backend.redisAt(server.address());
    }

    private static String fill(Path directory, int keys) throws IOException {
        Path operation = directory.resolve("once-test/once/charge");
        for (int shard = 0; shard < 256; shard++) {
            Path place = Files.createDirectories(operation.resolve("%02x".formatted(shard)));
            // Links to one record fill the directory as files would, without gigabytes of blocks.
            Path record = Files.writeString(
                    place.resolve("%02x%062x".formatted(shard, shard)),
                    "extrafun-once 1 owner=" + "c".repeat(32) + " fingerprint=- lease=- expires=-\n1");
            for (int n = shard + 256; n < keys; n += 256) {
                Files.createLink(place.resolve("%02x%062x".formatted(shard, n)), record);
            }
        }
        return directory.toString();
    }

    private static void measure(String store, String fewAt, String manyAt) throws Exception {
        try (Backend few = Backend.open(fewAt);
                Backend many = Backend.open(manyAt);
                OnceRunner amongFew = OnceRunner.builder().store(few::store).build();
                OnceRunner amongMany = OnceRunner.builder().store(many::store).build()) {
            List<OnceOperation<Integer>> operations = Stream.of(amongFew, amongMany)
                    .map(runner -> runner.operation("charge").durable(Integer.class))
                    .toList();
            for (int round = 0; round < WARM_UP_ROUNDS; round++) {
                medians(operations, round * CALLS);
                medians(operations, round * CALLS);
                for (int key = round * CALLS; key < (round + 1) * CALLS; key++) {
                    for (OnceOperation<Integer> operation : operations) {
                        assertThat(operation.forget(key)).isTrue();
                    }
                }
            }
            int fresh = WARM_UP_ROUNDS * CALLS;
            System.out.printf(
                    "%s, median us among a thousand and a million keys: first call %s, repeat %s%n",
                    store, medians(operations, fresh), medians(operations, fresh));
        }
    }

    private static List<Long> medians(List<OnceOperation<Integer>> operations, int firstKey) {
        long[][] nanos = new long[operations.size()][CALLS];
        for (int call = 0; call < CALLS; call++) {
            for (int i = 0; i < operations.size(); i++) {
                long start = System.nanoTime();
                operations.get(i).call(firstKey + call, () -> 1);
                nanos[i][call] = System.nanoTime() - start;
            }
        }
        return Arrays.stream(nanos)
                .map(times -> Arrays.stream(times).sorted().toArray()[CALLS / 2] / 1000)
                .toList();
    }
}
