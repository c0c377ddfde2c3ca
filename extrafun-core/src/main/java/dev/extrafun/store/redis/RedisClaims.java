package dev.extrafun.store.redis;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.store.StoreNames;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One hash per key. The lease is a field, not the key's expiry, so that the fingerprint outlives a dead holder; Redis
 * expires the key after the ttl. An empty argument stands for none.
 */
final class RedisClaims implements ClaimStore {

    private static final String PRELUDE = """
            local key = KEYS[1]
            local time = redis.call('TIME')
            local now = time[1] * 1000 + math.floor(time[2] / 1000)
            local format, owner, fingerprint, lease = unpack(redis.call('HMGET', key, 'format', 'owner', 'fingerprint', 'lease'))
            if format ~= '1' and redis.call('EXISTS', key) == 1 then return {'unknown'} end
            local running = lease and lease ~= ''
            local function whole(number) return string.format('%.0f', number) end
            local function expire(after, ttl)
              if ttl == '' then redis.call('PERSIST', key) else redis.call('PEXPIRE', key, whole(after + ttl)) end
            end
            """;

    /** Owner, fingerprint, lease, ttl. */
    private static final String CLAIM = PRELUDE + """
            if format and not running then return {'done', fingerprint, redis.call('HGET', key, 'result')} end
            if running and owner ~= ARGV[1] then
              local other = fingerprint ~= '' and ARGV[2] ~= '' and fingerprint ~= ARGV[2]
              if tonumber(lease) > now or other then return {'busy', fingerprint} end
            end
            redis.call('HSET', key, 'format', '1', 'owner', ARGV[1], 'fingerprint', ARGV[2], 'lease', whole(now + ARGV[3]))
            expire(ARGV[3], ARGV[4])
            return {'yes'}
            """;

    /** Owner, lease, ttl. */
    private static final String RENEW = PRELUDE + """
            if not running or owner ~= ARGV[1] then return {'no'} end
            redis.call('HSET', key, 'lease', whole(now + ARGV[2]))
            expire(ARGV[2], ARGV[3])
            return {'yes'}
            """;

    /** Owner, result, ttl. One HSET, since a script that fails half-way is not rolled back. */
    private static final String COMPLETE = PRELUDE + """
            if owner ~= ARGV[1] then return {'no'} end
            if running then
              redis.call('HSET', key, 'lease', '', 'result', ARGV[2])
              expire(0, ARGV[3])
            end
            return {'yes'}
            """;

    /** Owner. */
    private static final String RELEASE = PRELUDE + """
            if not running or owner ~= ARGV[1] then return {'no'} end
            redis.call('DEL', key)
            return {'yes'}
            """;

    private static final String FORGET = PRELUDE + """
            if not format or (running and tonumber(lease) > now) then return {'no'} end
            redis.call('DEL', key)
            return {'yes'}
            """;

    private static final Duration SHORTEST_RENEWAL_LIMIT = Duration.ofMillis(200);

    private final Redis redis;
    private final String keyPrefix;

    RedisClaims(Redis redis, String keyPrefix) {
        this.redis = redis;
        this.keyPrefix = keyPrefix + "once:";
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        String fingerprint = Objects.toString(claim.fingerprint(), "");
        List<byte[]> answer =
                run("claim a key", CLAIM, claim.key(), claim.owner(), fingerprint, millis(claim.lease()), ttl(claim));
        return switch (Redis.text(answer.get(0))) {
            case "done" -> new Done(fingerprint(answer), answer.get(2));
            case "busy" -> new Busy(fingerprint(answer), true);
            case "yes" -> new Acquired();
            default -> throw new IllegalStateException("The RedisScriptRunner did not return the answer of the script");
        };
    }

    @Override
    public boolean renew(Claim claim) {
        // A client waits a minute for a dead shard, and its renewals would take all threads from those of the others.
        Duration limit = Collections.max(List.of(claim.lease().dividedBy(10), SHORTEST_RENEWAL_LIMIT));
        String key = redisKey(claim.key());
        List<byte[]> answer =
                redis.runWithin(limit, "renew a lease", RENEW, key, claim.owner(), millis(claim.lease()), ttl(claim));
        return isYes(requireKnownFormat(key, answer));
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return ask("record a result", COMPLETE, claim.key(), claim.owner(), result, ttl(claim));
    }

    @Override
    public boolean release(Claim claim) {
        return ask("free a key", RELEASE, claim.key(), claim.owner());
    }

    @Override
    public boolean forget(Key key) {
        return ask("forget a key", FORGET, key);
    }

    @Override
    public int purge(int limit) {
        return 0;
    }

    private boolean ask(String action, String script, Key key, Object... arguments) {
        return isYes(run(action, script, key, arguments));
    }

    private static boolean isYes(List<byte[]> answer) {
        return Redis.text(answer.get(0)).equals("yes");
    }

    private List<byte[]> run(String action, String script, Key key, Object... arguments) {
        String redisKey = redisKey(key);
        return requireKnownFormat(redisKey, redis.run(action, script, redisKey, arguments));
    }

    private String redisKey(Key key) {
        return keyPrefix + StoreNames.portable(key.name()) + ":" + key.id();
    }

    private static List<byte[]> requireKnownFormat(String redisKey, List<byte[]> answer) {
        if (Redis.text(answer.get(0)).equals("unknown")) {
            throw new StoreException(
                    "The Redis hash " + redisKey + " is damaged, or in a format that only a newer extrafun knows.",
                    "Upgrade, or delete it to let its key run again.",
                    null);
        }
        return answer;
    }

    private static @Nullable String fingerprint(List<byte[]> answer) {
        return answer.get(1).length == 0 ? null : Redis.text(answer.get(1));
    }

    private static String ttl(Claim claim) {
        return claim.ttl() == null ? "" : millis(claim.ttl());
    }

    private static String millis(Duration duration) {
        return Long.toString(duration.toMillis());
    }
}
