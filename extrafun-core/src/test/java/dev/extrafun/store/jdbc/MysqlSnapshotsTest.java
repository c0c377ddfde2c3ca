package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import org.junit.jupiter.api.Test;

class MysqlSnapshotsTest extends SqlServerSnapshotsContract {

    private static SqlServer database;

    // Not in @BeforeAll, where a skip would be reported as a class without tests.
    @Override
    SqlServer database() {
        if (database == null) {
            database = TestServers.mysql().newDatabase();
        }
        return database;
    }

    @Test
    void aValuePastThePacketLimitNamesItAndLeavesTheOldOne() {
        write("1", "2");

        assertThatThrownBy(() -> snapshots.replace(ID, tag("2"), snapshot("x".repeat(64 << 20))))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("max_allowed_packet of 67108864 bytes");
        assertHolds("2", "1");
    }
}
