package dev.extrafun.spring.once;

import static org.assertj.core.api.Assertions.assertThat;

import dev.extrafun.testing.ChildProcess;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Three applications race for a thousand keys while they are killed with -9 and started again. */
@Tag("slow")
@Timeout(value = 15, unit = TimeUnit.MINUTES)
class CrashRaceTest {

    private static final int KEYS = 1_000;
    private static final int NODES = 3;
    private static final int KILLS = Integer.getInteger("extrafun.test.kills", 2);

    private final Random random = new Random(Long.getLong("extrafun.test.seed", 1));
    private final String namespace = UUID.randomUUID().toString();
    private final List<ChildProcess> nodes = new ArrayList<>();

    @TempDir
    Path directory;

    @AfterEach
    void killNodes() {
        nodes.forEach(ChildProcess::kill);
    }

    @Test
    void onFilesNoCompletedKeyRunsAgain() throws IOException {
        race("files", directory.resolve("store").toString());
    }

    @Test
    @Tag("server")
    void onRedisNoCompletedKeyRunsAgain() throws IOException {
        InetSocketAddress redis = TestServers.redis();
        race("Redis", "redis://" + redis.getHostString() + ":" + redis.getPort());
    }

    @Test
    @Tag("server")
    void onPostgresEachKeyHasExactlyOneRow() throws IOException {
        raceForRows(TestServers.postgres().newDatabase());
    }

    @Test
    @Tag("server")
    void onMariadbEachKeyHasExactlyOneRow() throws IOException {
        raceForRows(TestServers.mariadb().newDatabase());
    }

    @Test
    @Tag("server")
    void onMysqlEachKeyHasExactlyOneRow() throws IOException {
        raceForRows(TestServers.mysql().newDatabase());
    }

    private void raceForRows(SqlServer database) throws IOException {
        database.execute("CREATE TABLE payment (payment_key INT, receipt VARCHAR(36))");

        Map<Integer, String> receipts = race(database.protocol(), database.url());

        assertThat(new JdbcTemplate(new DriverManagerDataSource(database.url()))
                        .queryForList("SELECT receipt FROM payment ORDER BY payment_key", String.class))
                .isEqualTo(IntStream.range(0, KEYS).mapToObj(receipts::get).toList());
    }

    /** Keys are let out in batches, so that each kill meets nodes at work. A new node starts again at the first key. */
    private Map<Integer, String> race(String store, String location) throws IOException {
        Path journal = directory.resolve("journal");
        Supplier<ChildProcess> newNode =
                () -> ChildProcess.java(RacingNode.class, location, namespace, journal.toString());
        Stream.generate(newNode).limit(NODES).forEach(nodes::add);
        int batch = KEYS / (KILLS + 1);
        int allowed = KEYS - KILLS * batch;
        allow(nodes, allowed);
        awaitPaid(allowed);
        for (int kill = 0; kill < KILLS; kill++) {
            int victim = random.nextInt(NODES);
            awaitMomentToKill(victim, kill % 2 == 0, allowed, batch);
            nodes.get(victim).kill();
            nodes.set(victim, newNode.get());
            allowed += batch;
            allow(List.of(nodes.get(victim)), allowed);
            awaitPaid(allowed);
        }
        return audit(store, Files.readAllLines(journal));
    }

    /** Every other kill is sure to meet a body that has had its effect. The rest fall where they may. */
    private void awaitMomentToKill(int victim, boolean inBody, int paid, int batch) {
        List<ChildProcess> others = new ArrayList<>(nodes);
        ChildProcess doomed = others.remove(victim);
        if (inBody) {
            doomed.send(RacingNode.STALL);
        }
        allow(List.of(doomed), batch);
        if (inBody) {
            doomed.awaitLineContaining("stalled");
        }
        allow(others, batch);
        others.get(0).awaitLineContaining("paid " + (paid + 1 + random.nextInt(batch / 2)) + " keys");
    }

    private static void allow(List<ChildProcess> nodes, int moreKeys) {
        nodes.forEach(node -> node.send(Integer.toString(moreKeys)));
    }

    private void awaitPaid(int keys) {
        nodes.forEach(node -> node.awaitLineContaining("paid " + keys + " keys"));
    }

    private static Map<Integer, String> audit(String store, List<String> journal) {
        Map<Integer, String> receipts = new HashMap<>();
        int runs = 0;
        for (String line : journal) {
            String[] words = line.split(" ", -1);
            int key = Integer.parseInt(words[1]);
            if (words[0].equals("run")) {
                runs++;
                assertThat(receipts.get(key)).as("receipt before " + line).isNull();
            } else {
                assertThat(receipts.computeIfAbsent(key, first -> words[2]))
                        .as(line)
                        .isEqualTo(words[2]);
            }
        }
        assertThat(receipts).hasSize(KEYS);
        assertThat(runs)
                .as("only a body that was killed runs again")
                .isBetween(KEYS + (KILLS + 1) / 2, KEYS + KILLS * RacingNode.THREADS);
        System.out.printf(
                "%s: %d kills, %d answers, %d bodies cut short%n", store, KILLS, journal.size() - runs, runs - KEYS);
        return receipts;
    }
}
