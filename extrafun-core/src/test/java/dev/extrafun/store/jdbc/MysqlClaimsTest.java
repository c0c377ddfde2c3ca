package dev.extrafun.store.jdbc;

import dev.extrafun.testing.SqlServer;
import dev.extrafun.testing.TestServers;
import org.junit.jupiter.api.Test;

class MysqlClaimsTest extends InnodbClaimsContract {

    private static SqlServer database;

    @Override
    String url() {
        if (database == null) {
            database = TestServers.mysql().newDatabase();
        }
        return database.url();
    }

    @Override
    String dialect() {
        return "mysql";
    }

    @Override
    String limitStatementsToAMoment() {
        return "SET max_execution_time = 400";
    }

    @Test
    void aDeadlockThroughAGapIsFound() throws Exception {
        assertADeadlockThroughAGapIsFound();
    }
}
