package dev.extrafun.store.jdbc;

class MariadbClaimsWithOwnPoolTest extends MariadbClaimsTest {

    @Override
    boolean hasOwnPool() {
        return true;
    }
}
