package dev.extrafun.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.store.redis.RedisScriptRunner;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.sync.RedisCommands;
import io.lettuce.core.codec.ByteArrayCodec;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/** Runs scripts without Spring. While the server is away calls fail at once; the next call connects again. */
public final class LettuceScripts implements RedisScriptRunner, AutoCloseable {

    private final RedisClient client;
    private StatefulRedisConnection<byte[], byte[]> connection;

    public LettuceScripts(InetSocketAddress server) {
        client = RedisClient.create(RedisURI.create(server.getHostString(), server.getPort()));
        client.setOptions(ClientOptions.builder().autoReconnect(false).build());
    }

    @Override
    public List<byte[]> run(String script, String key, List<byte[]> arguments) {
        byte[][] keys = {key.getBytes(UTF_8)};
        return commands().eval(script, ScriptOutputType.MULTI, keys, arguments.toArray(byte[][]::new));
    }

    public synchronized RedisCommands<byte[], byte[]> commands() {
        if (connection == null || !connection.isOpen()) {
            connection = client.connect(ByteArrayCodec.INSTANCE);
        }
        return connection.sync();
    }

    @Override
    public void close() {
        client.shutdown(Duration.ZERO, Duration.ofSeconds(30));
    }
}
