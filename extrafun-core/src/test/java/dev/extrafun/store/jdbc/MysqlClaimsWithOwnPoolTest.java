package dev.extrafun.store.jdbc;

class MysqlClaimsWithOwnPoolTest extends MysqlClaimsTest {

    @Override
    boolean hasOwnPool() {
        return true;
    }
}
