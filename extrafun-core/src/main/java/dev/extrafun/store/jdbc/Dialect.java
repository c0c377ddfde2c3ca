package dev.extrafun.store.jdbc;

import dev.extrafun.store.StoreException;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;

/** The supported databases. */
enum Dialect {
    POSTGRESQL,
    MARIADB,
    MYSQL,
    H2;

    static Dialect of(DatabaseMetaData metaData) throws SQLException {
        String product = metaData.getDatabaseProductName();
        if ("PostgreSQL".equals(product)) {
            return POSTGRESQL;
        }
        if ("H2".equals(product)) {
            return H2;
        }
        // A driver that speaks MySQL's protocol may name MariaDB only in the version.
        if ((product + metaData.getDatabaseProductVersion()).contains("MariaDB")) {
            return MARIADB;
        }
        boolean mysql = "MySQL".equals(product);
        // Before version 8 it has no NOWAIT.
        if (mysql && metaData.getDatabaseMajorVersion() >= 8) {
            return MYSQL;
        }
        throw new StoreException(
                "The JDBC store does not support " + product + (mysql ? " before version 8." : "."),
                "Use MySQL 8, PostgreSQL, MariaDB or H2, or choose another extrafun.store.type.",
                null);
    }

    /** Whether the server refuses a statement that is larger than its {@code max_allowed_packet}. */
    boolean hasPacketLimit() {
        return this == MARIADB || this == MYSQL;
    }

    /** Returns the classpath location of a feature's schema file. */
    String schemaFile(String feature) {
        return "dev/extrafun/store/jdbc/" + feature + "-" + name().toLowerCase(Locale.ROOT) + ".sql";
    }
}
