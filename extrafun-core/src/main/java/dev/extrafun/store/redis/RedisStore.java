package dev.extrafun.store.redis;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoreSettings;
import java.util.Objects;

/**
 * A store in Redis, shared by all who use the server. Each script touches one key, as Redis Cluster demands. The data is
 * only as durable as the server: it needs {@code maxmemory-policy noeviction} and an append-only file, and a failover
 * can lose the latest writes.
 */
public final class RedisStore implements Store {

    private final Redis redis;
    private final String keyPrefix;
    private final SnapshotStore snapshots;
    private final ClaimStore claims;

    /** Creates a store without connecting. */
    public RedisStore(RedisScriptRunner runner, StoreSettings settings) {
        this.redis = new Redis(Objects.requireNonNull(runner, "runner"));
        this.keyPrefix = "extrafun:" + StoreNames.portable(settings.namespace()) + ":";
        this.snapshots = new RedisSnapshots(redis, keyPrefix);
        this.claims = new RedisClaims(redis, keyPrefix);
    }

    @Override
    public SnapshotStore snapshots() {
        return snapshots;
    }

    @Override
    public ClaimStore claims() {
        return claims;
    }

    @Override
    public String describe() {
        return "Redis, keys " + keyPrefix + "*, shared by every node that uses the same server and as durable as it is";
    }
}
