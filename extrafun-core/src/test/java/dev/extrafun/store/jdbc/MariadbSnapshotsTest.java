package dev.extrafun.store.jdbc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.extrafun.store.StoreException;
import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MariadbSnapshotsTest extends SqlServerSnapshotsContract {

    private static SqlServer database;

    // Not in @BeforeAll, where a skip would be reported as a class without tests.
    @Override
    SqlServer database() {
        if (database == null) {
            database = TestServers.mariadb().newDatabase();
        }
        return database;
    }

    @ParameterizedTest
    @CsvSource({"x, 17", "\", 9"})
    void aValuePastThePacketLimitNamesItAndLeavesTheOldOne(String character, int megabytes) {
        write("1", "2");

        assertThatThrownBy(() -> snapshots.replace(ID, tag("2"), snapshot(character.repeat(megabytes << 20))))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("max_allowed_packet of 16777216 bytes");
        assertHolds("2", "1");
    }
}
