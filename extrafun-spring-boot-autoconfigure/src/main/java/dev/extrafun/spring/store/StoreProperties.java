package dev.extrafun.spring.store;

import static dev.extrafun.spring.support.ConfigurationException.requireProperty;

import dev.extrafun.store.jdbc.SchemaInitialization;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The settings of the store.
 *
 * @param type Where durable once and stored state keep their data. Files by default, except on a cloud platform, where
 *     there is no default.
 * @param namespace Name that keeps apart the applications that share a store. By default spring.application.name, or else
 *     "application".
 * @param maxValueSize Largest JSON of one state or durable result, up to 500MB.
 * @param file Settings of the file store.
 * @param jdbc Settings of the JDBC store.
 */
@ConfigurationProperties("extrafun.store")
record StoreProperties(
        @Nullable StoreType type,
        @Nullable String namespace,
        @DefaultValue("64MB") DataSize maxValueSize,
        @DefaultValue File file,
        @DefaultValue Jdbc jdbc) {

    StoreProperties {
        requireProperty(
                namespace == null || !namespace.isBlank(),
                "extrafun.store.namespace",
                "blank",
                "the name of the application");
        requireProperty(
                maxValueSize.toBytes() > 0 && maxValueSize.compareTo(DataSize.ofMegabytes(500)) <= 0,
                "extrafun.store.max-value-size",
                maxValueSize,
                "a size above zero and up to 500MB");
        requireProperty(
                !file.directory().isBlank() && file.directory().indexOf('\0') < 0,
                "extrafun.store.file.directory",
                "blank or hold a NUL",
                "a directory that the application may write to");
        requireResolved("extrafun.store.namespace", namespace);
        requireResolved("extrafun.store.file.directory", file.directory());
    }

    // The binder leaves an unknown placeholder as it is, and the data would then go to a place of that name.
    private static void requireResolved(String property, @Nullable String value) {
        requireProperty(
                value == null || !value.contains("${"),
                property,
                "'" + value + "'",
                "a value whose placeholders are defined");
    }

    enum StoreType {
        FILE,
        JDBC,
        REDIS,
        MEMORY
    }

    /**
     * The settings of the file store.
     *
     * @param directory Directory of the file store. A relative one starts at the working directory.
     */
    record File(@DefaultValue(".extrafun") String directory) {}

    /**
     * The settings of the JDBC store.
     *
     * @param initializeSchema When to create a missing table.
     * @param tablePrefix What the names of the tables begin with. It may name a schema, as in "billing.extrafun_".
     * @param ownPool Settings of the pool that the store derives from the application's.
     */
    record Jdbc(
            @DefaultValue("embedded") SchemaInitialization initializeSchema,
            @DefaultValue(TablePrefix.DEFAULT) String tablePrefix,
            @DefaultValue OwnPool ownPool) {

        Jdbc {
            requireProperty(
                    TablePrefix.isValid(tablePrefix),
                    "extrafun.store.jdbc.table-prefix",
                    "'" + tablePrefix + "'",
                    TablePrefix.EXPECTED);
        }
    }

    /**
     * The settings of the JDBC store's own pool.
     *
     * @param mode What the store's own pool is used for.
     * @param size How many connections claims, results and snapshots share in each database. Renewals have two more.
     */
    record OwnPool(
            @DefaultValue("auto") OwnPoolMode mode,
            @DefaultValue("4") int size) {

        OwnPool {
            requireProperty(size >= 1 && size <= 1000, "extrafun.store.jdbc.own-pool.size", size, "from 1 to 1000");
        }
    }

    enum OwnPoolMode {
        /** For everything if its connections are known to see the same tables, and else for renewals and results. */
        AUTO,
        /** For everything, whatever wraps the application's pool. */
        ALWAYS,
        /** For nothing: every connection comes from the application's pool. */
        NEVER
    }
}
