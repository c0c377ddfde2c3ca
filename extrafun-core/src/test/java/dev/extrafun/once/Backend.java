package dev.extrafun.once;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.redis.RedisStore;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.SqlServer;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;

/** An open store, found by one line of text that can also be handed to a child JVM. */
record Backend(Store store, AutoCloseable connections) implements AutoCloseable {

    static String redisAt(InetSocketAddress server) {
        return "redis://" + server.getHostString() + ":" + server.getPort();
    }

    /** Opens a JDBC URL, a {@code redis://} address or a directory. */
    static Backend open(String location) {
        StoreSettings settings = StoreSettings.of("once-test");
        if (location.startsWith("jdbc:")) {
            HikariDataSource pool = SqlServer.pool(location, 4);
            return new Backend(new JdbcStore(pool, settings, SchemaInitialization.ALWAYS), pool);
        }
        if (location.startsWith("redis:")) {
            URI server = URI.create(location);
            LettuceScripts client = new LettuceScripts(new InetSocketAddress(server.getHost(), server.getPort()));
            return new Backend(new RedisStore(client, settings), client);
        }
        return new Backend(new FileStore(Path.of(location), settings), () -> {});
    }

    @Override
    public void close() throws Exception {
        connections.close();
    }
}
