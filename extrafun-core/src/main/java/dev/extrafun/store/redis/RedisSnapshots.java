package dev.extrafun.store.redis;

import dev.extrafun.store.SnapshotId;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoredSnapshot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One hash per instance, so that its states can be listed without a scan. Fields begin with the state's name. */
final class RedisSnapshots implements SnapshotStore {

    private static final String READ_CURRENT = """
            local found = redis.call('HMGET', KEYS[1], ARGV[1] .. ':tag', ARGV[1] .. ':current')
            if not found[2] then return {} end
            return {found[1] or 'untagged', found[2]}
            """;

    private static final String READ_PREVIOUS = """
            local content = redis.call('HGET', KEYS[1], ARGV[1] .. ':previous')
            return content and {content} or {}
            """;

    // One HSET, since a script that fails half-way is not rolled back.
    private static final String SWAP = """
            local tag, current = ARGV[1] .. ':tag', ARGV[1] .. ':current'
            local actual = ''
            if redis.call('HEXISTS', KEYS[1], current) == 1 then
              actual = redis.call('HGET', KEYS[1], tag) or 'untagged'
            end
            if actual ~= ARGV[2] then return {} end
            if actual ~= '' and ARGV[5] == 'true' then
              redis.call('HSET', KEYS[1], tag, ARGV[3], current, ARGV[4],
                  ARGV[1] .. ':previous', redis.call('HGET', KEYS[1], current))
            else
              redis.call('HSET', KEYS[1], tag, ARGV[3], current, ARGV[4])
            end
            return {'swapped'}
            """;

    private static final String KEEP = """
            redis.call('HSET', KEYS[1], ARGV[1] .. ':kept-' .. ARGV[2], ARGV[3])
            return {}
            """;

    private static final String READ_KEPT = """
            local prefix, kept = ARGV[1] .. ':kept-', {}
            for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
              if string.sub(field, 1, #prefix) == prefix then
                table.insert(kept, string.sub(field, #prefix + 1))
                table.insert(kept, redis.call('HGET', KEYS[1], field))
              end
            end
            return kept
            """;

    private static final String LIST_NAMES = """
            local names = {}
            for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
              local name = string.match(field, '^(.*):current$')
              if name then table.insert(names, name) end
            end
            return names
            """;

    private final Redis redis;
    private final String keyPrefix;

    RedisSnapshots(Redis redis, String keyPrefix) {
        this.redis = redis;
        this.keyPrefix = keyPrefix + "state:";
    }

    @Override
    public Optional<StoredSnapshot> current(SnapshotId id) {
        List<byte[]> found = read(READ_CURRENT, id);
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(new StoredSnapshot(Redis.text(found.get(0)), found.get(1)));
    }

    @Override
    public Optional<byte[]> previous(SnapshotId id) {
        return read(READ_PREVIOUS, id).stream().findFirst();
    }

    @Override
    public boolean replace(SnapshotId id, @Nullable String expectedTag, StoredSnapshot next) {
        return swap(id, expectedTag == null ? "" : expectedTag, next, true);
    }

    @Override
    public boolean repair(SnapshotId id, String expectedTag, StoredSnapshot next) {
        return swap(id, expectedTag, next, false);
    }

    @Override
    public void keep(SnapshotId id, String label, byte[] content) {
        redis.run("set a snapshot aside", KEEP, key(id.instance()), name(id), StoreNames.portable(label), content);
    }

    @Override
    public Map<String, byte[]> kept(SnapshotId id) {
        List<byte[]> found = read(READ_KEPT, id);
        Map<String, byte[]> kept = new HashMap<>();
        for (int i = 0; i < found.size(); i += 2) {
            kept.put(Redis.text(found.get(i)), found.get(i + 1));
        }
        return kept;
    }

    @Override
    public Set<String> names(String instance) {
        return redis.run("list the snapshots", LIST_NAMES, key(instance)).stream()
                .map(Redis::text)
                .collect(Collectors.toSet());
    }

    @Override
    public String locate(SnapshotId id) {
        return "the fields " + name(id) + ":* of the Redis hash " + key(id.instance());
    }

    private List<byte[]> read(String script, SnapshotId id) {
        return redis.run("read a snapshot", script, key(id.instance()), name(id));
    }

    private boolean swap(SnapshotId id, String expectedTag, StoredSnapshot next, boolean keepDisplaced) {
        Object[] arguments = {name(id), expectedTag, next.tag(), next.content(), keepDisplaced};
        return !redis.run("write a snapshot", SWAP, key(id.instance()), arguments)
                .isEmpty();
    }

    private String key(String instance) {
        return keyPrefix + StoreNames.portable(instance);
    }

    private static String name(SnapshotId id) {
        return StoreNames.portable(id.name());
    }
}
