package dev.extrafun.store.jdbc;

import org.junit.jupiter.api.Test;

class MariadbClaimsWithOwnPoolTest extends MariadbClaimsTest {

    @Override
    boolean hasOwnPool() {
        return true;
    }

    @Test
    void aDeadlockThroughAGapIsFound() throws Exception {
        assertADeadlockThroughAGapIsFound();
    }
}
