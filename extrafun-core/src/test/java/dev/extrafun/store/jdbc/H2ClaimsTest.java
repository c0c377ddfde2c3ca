package dev.extrafun.store.jdbc;

class H2ClaimsTest extends JdbcClaimsContract {

    @Override
    String url() {
        return "jdbc:h2:mem:claims;DB_CLOSE_DELAY=-1;LOCK_TIMEOUT=100";
    }

    @Override
    String dialect() {
        return "h2";
    }

    @Override
    long rowsReadBy(Transaction transaction) {
        return 0;
    }
}
