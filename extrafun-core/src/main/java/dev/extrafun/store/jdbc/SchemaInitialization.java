package dev.extrafun.store.jdbc;

/** When a {@link JdbcStore} creates a table that it needs and does not find. */
public enum SchemaInitialization {
    /** In any database. */
    ALWAYS,
    /** Only in an H2 database that runs inside this process. */
    EMBEDDED,
    /** Never: a missing table is an error. */
    NEVER
}
