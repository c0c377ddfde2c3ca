package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TcpProxy;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
abstract class SqlServerSnapshotsContract extends JdbcSnapshotsContract {

    abstract SqlServer database();

    @Override
    final String url() {
        return database().url();
    }

    @Override
    final String dialect() {
        return database().protocol();
    }

    @Test
    void aServerIsNotEmbeddedSoItGetsNoTableByDefault() throws Exception {
        execute("DROP TABLE IF EXISTS extrafun_snapshot");
        try (HikariDataSource pool = database().pool(1)) {
            assertThatThrownBy(() ->
                            snapshotsOn(pool, SchemaInitialization.EMBEDDED).current(ID))
                    .hasMessageContaining("does not exist");
        }
    }

    @Test
    void failsClearlyWhileTheServerIsAwayAndRecovers() {
        try (TcpProxy proxy = new TcpProxy(database().address());
                HikariDataSource pool = database().through(proxy).pool(1)) {
            pool.setConnectionTimeout(1000);
            SnapshotStore remote = snapshotsOn(pool, SchemaInitialization.ALWAYS);
            remote.replace(ID, null, snapshot("1"));

            long before = proxy.roundTrips();
            proxy.cut();
            assertThatThrownBy(() -> remote.replace(ID, tag("1"), snapshot("2")))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContaining("cannot write a snapshot")
                    .hasMessageNotContainingAny("password", "max_allowed_packet");
            assertThat(proxy.roundTrips()).isPositive().isEqualTo(before);

            proxy.restore();
            await().atMost(Duration.ofSeconds(60))
                    .ignoreException(StoreException.class)
                    .until(() -> remote.replace(ID, tag("1"), snapshot("3")));
        }
        assertHolds("3", "1");
    }
}
