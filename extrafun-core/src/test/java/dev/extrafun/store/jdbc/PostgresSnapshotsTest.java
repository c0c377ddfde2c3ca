package dev.extrafun.store.jdbc;

import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import org.junit.jupiter.api.BeforeAll;

class PostgresSnapshotsTest extends SqlServerSnapshotsContract {

    private static SqlServer database;

    @BeforeAll
    static void createDatabase() {
        database = TestServers.postgres().newDatabase();
    }

    @Override
    SqlServer database() {
        return database;
    }
}
