package dev.extrafun.spring.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.extrafun.store.redis.RedisScriptRunner;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.Lifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.RedisScriptingCommands;
import org.springframework.data.redis.connection.ReturnType;
import org.springframework.data.redis.core.script.DigestUtils;

/** Runs scripts on connections straight from the factory, which no Spring transaction has put into {@code MULTI}. */
final class SpringRedisScripts implements RedisScriptRunner {

    private final RedisConnectionFactory factory;
    private final ConfigurableApplicationContext context;
    private final Map<String, String> digests = new ConcurrentHashMap<>();

    private SpringRedisScripts(RedisConnectionFactory factory, ConfigurableApplicationContext context) {
        this.factory = factory;
        this.context = context;
    }

    /** Takes an {@code Object}, so that the caller loads without Spring Data Redis. */
    static RedisScriptRunner on(Object factory, ConfigurableApplicationContext context) {
        return new SpringRedisScripts((RedisConnectionFactory) factory, context);
    }

    @Override
    public List<byte[]> run(String script, String key, List<byte[]> arguments) {
        // Pausing a context stops the factory, and closing it then does not start it again for the last store.
        if (context.isClosed() && context.isActive() && factory instanceof Lifecycle client && !client.isRunning()) {
            client.start();
        }
        byte[][] keyAndArguments = Stream.concat(Stream.of(key.getBytes(UTF_8)), arguments.stream())
                .toArray(byte[][]::new);
        try (RedisConnection connection = factory.getConnection()) {
            RedisScriptingCommands commands = connection.scriptingCommands();
            try {
                String digest = digests.computeIfAbsent(script, DigestUtils::sha1DigestAsHex);
                return Objects.requireNonNull(commands.evalSha(digest, ReturnType.MULTI, 1, keyAndArguments));
            } catch (RuntimeException e) {
                if (!String.valueOf(NestedExceptionUtils.getMostSpecificCause(e).getMessage())
                        .contains("NOSCRIPT")) {
                    throw e;
                }
                return Objects.requireNonNull(
                        commands.eval(script.getBytes(UTF_8), ReturnType.MULTI, 1, keyAndArguments));
            }
        }
    }
}
