package dev.extrafun.store.redis;

import java.util.List;

/** All that {@link RedisStore} needs of a Redis client. Implementations are thread-safe. */
@FunctionalInterface
public interface RedisScriptRunner {

    /**
     * Runs a Lua script on the primary that owns the key, outside any {@code MULTI} or pipeline. There are few distinct
     * scripts, so it pays to try {@code EVALSHA} first.
     *
     * @param script answers with an array of strings
     * @param key the only key that the script touches, in ASCII
     * @param arguments the script's {@code ARGV}
     * @return the strings of the answer
     * @throws RuntimeException of any kind, if the server is unreachable or answers with an error
     */
    List<byte[]> run(String script, String key, List<byte[]> arguments);
}
