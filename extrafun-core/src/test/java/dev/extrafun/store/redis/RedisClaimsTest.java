package dev.extrafun.store.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.ClaimStore.Claim;
import dev.extrafun.store.ClaimStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.task.DeadlineExceededException;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.RedisProcess;
import dev.extrafun.testing.TestServers;
import io.lettuce.core.ScanArgs;
import io.lettuce.core.ScanIterator;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class RedisClaimsTest extends ClaimStoreContract {

    private static LettuceScripts client;

    @BeforeAll
    static void connect() {
        client = new LettuceScripts(TestServers.redis());
    }

    @AfterAll
    static void disconnect() {
        client.close();
    }

    @Override
    protected Store open(StoreSettings settings) {
        return new RedisStore(client, settings);
    }

    @Override
    protected void loadFrozenRecords() throws IOException {
        fixture("redis-1.txt").lines().forEach(line -> {
            String[] keyFieldValue = line.split("[ =]", 3);
            client.commands()
                    .hset(
                            bytes("extrafun:" + namespace + ":" + keyFieldValue[0]),
                            bytes(keyFieldValue[1]),
                            bytes(keyFieldValue[2]));
        });
    }

    @Override
    protected void assertPurgesFive() {
        assertThat(claims.purge(3)).isZero();
        assertThat(
                        ScanIterator.scan(client.commands(), ScanArgs.Builder.matches("extrafun:" + namespace + ":*"))
                                .stream()
                                .map(ByteBuffer::wrap)
                                .distinct())
                .hasSize(2);
    }

    @Test
    void aRenewalGivesUpOnAServerThatDoesNotAnswer() {
        try (RedisProcess server = new RedisProcess(List.of());
                LettuceScripts paused = new LettuceScripts(server.address())) {
            claims = new RedisStore(paused, StoreSettings.of(namespace)).claims();
            Claim claim = new Claim(
                    new ClaimStore.Key("slow", "0".repeat(64)), "0".repeat(32), null, Duration.ofSeconds(1), null);
            claims.claim(claim, Duration.ZERO);
            paused.commands().clientPause(Duration.ofMinutes(5).toMillis());

            assertThatThrownBy(() -> claims.renew(claim))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("cannot renew a lease")
                    .hasCauseInstanceOf(DeadlineExceededException.class);
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @Test
    void aCallCostsTheSameHoweverManyKeysThereAre() {
        List<String> commands = new ArrayList<>();
        RedisScriptRunner recording = (script, key, arguments) -> {
            Pattern.compile("redis\\.p?call\\('(\\w+)'")
                    .matcher(script)
                    .results()
                    .forEach(call -> commands.add(call.group(1)));
            return client.run(script, key, arguments);
        };
        claims = new RedisStore(recording, StoreSettings.of(namespace)).claims();

        finish(bid(KEY), "1");

        // Redis documents each of these as independent of the number of keys.
        assertThat(commands).containsOnly("TIME", "HMGET", "EXISTS", "HGET", "HSET", "PERSIST", "PEXPIRE");
    }
}
