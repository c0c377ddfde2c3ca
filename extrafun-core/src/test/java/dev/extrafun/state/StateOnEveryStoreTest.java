package dev.extrafun.state;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.file.FileStore;
import dev.extrafun.store.jdbc.JdbcStore;
import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.memory.MemoryStore;
import dev.extrafun.store.redis.RedisStore;
import dev.extrafun.testing.LettuceScripts;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

class StateOnEveryStoreTest {

    private AutoCloseable client = () -> {};

    @AfterEach
    void closeClient() throws Exception {
        client.close();
    }

    @Nested
    class InMemory extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            return new MemoryStore().snapshots();
        }
    }

    @Nested
    class OnFiles extends StateContract {
        @TempDir
        Path directory;

        @Override
        SnapshotStore open(StoreSettings settings) {
            return new FileStore(directory, settings).snapshots();
        }
    }

    @Nested
    class OnH2 extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            return jdbc("jdbc:h2:mem:" + settings.namespace(), settings);
        }
    }

    @Nested
    @Tag("server")
    class OnPostgres extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            return jdbc(TestServers.postgres().url(), settings);
        }
    }

    @Nested
    @Tag("server")
    class OnMariadb extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            return jdbc(TestServers.mariadb().url(), settings);
        }
    }

    @Nested
    @Tag("server")
    class OnMysql extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            return jdbc(TestServers.mysql().url(), settings);
        }
    }

    @Nested
    @Tag("server")
    class OnRedis extends StateContract {
        @Override
        SnapshotStore open(StoreSettings settings) {
            LettuceScripts scripts = new LettuceScripts(TestServers.redis());
            client = scripts;
            return new RedisStore(scripts, settings).snapshots();
        }
    }

    private SnapshotStore jdbc(String url, StoreSettings settings) {
        HikariDataSource pool = SqlServer.pool(url, 1);
        client = pool;
        return new JdbcStore(pool, settings, SchemaInitialization.ALWAYS).snapshots();
    }
}
