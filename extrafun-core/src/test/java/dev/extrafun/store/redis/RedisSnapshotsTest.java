package dev.extrafun.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.SnapshotStoreContract;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.RedisProcess;
import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class RedisSnapshotsTest extends SnapshotStoreContract {

    private static LettuceScripts shared;

    private LettuceScripts client = shared;

    @BeforeAll
    static void connect() {
        shared = new LettuceScripts(TestServers.redis());
    }

    @AfterAll
    static void disconnect() {
        shared.close();
    }

    @Override
    protected Store open(StoreSettings settings) {
        return new RedisStore(client, settings);
    }

    @Test
    void opensAHashOfTheFirstLayout() {
        Map.of("stats:tag", tag("2"), "stats:current", "2", "stats:previous", "1", "stats:kept-label", "0")
                .forEach((field, value) -> client.commands()
                        .hset(bytes("extrafun:" + namespace + ":state:default"), bytes(field), bytes(value)));

        assertHolds("2", "1");
        assertThat(snapshots.kept(ID)).containsEntry("label", bytes("0"));
    }

    @Test
    void aValuePastTheBulkLimitNamesItAndLeavesTheOldOne() {
        write("1", "2");
        client.commands().configSet("proto-max-bulk-len", "2000000");
        try {
            assertThatThrownBy(() -> snapshots.replace(ID, tag("2"), snapshot("x".repeat(2_000_001))))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("proto-max-bulk-len of 2000000 bytes");
            assertHolds("2", "1");
            write("x".repeat(2_000_000));
        } finally {
            client.commands().configSet("proto-max-bulk-len", "512mb");
        }
    }

    @Test
    void aFullServerNamesItsLimitAndLeavesTheOldValue() {
        write("1", "2");
        client.commands().configSet("maxmemory", "1");
        try {
            assertThatThrownBy(() -> write("3"))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("maxmemory");
            assertHolds("2", "1");
        } finally {
            client.commands().configSet("maxmemory", "0");
        }
    }

    @Test
    void failsWhileAKilledServerIsAwayAndFindsItsDataAfterTheRestart(@TempDir Path data) {
        try (RedisProcess server = new RedisProcess(
                        List.of("--dir", data.toString(), "--appendonly", "yes", "--appendfsync", "always"));
                LettuceScripts own = new LettuceScripts(server.address())) {
            client = own;
            snapshots = open(StoreSettings.of(namespace)).snapshots();
            write("1");

            server.kill();
            assertThatThrownBy(() -> snapshots.replace(ID, tag("1"), snapshot("2")))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("cannot write a snapshot");

            server.start();
            write("3");
            assertHolds("3", "1");
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
