package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.Store;
import dev.extrafun.store.StoreNames;
import dev.extrafun.store.StoreSettings;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import java.util.Objects;
import javax.sql.DataSource;

/**
 * A store in PostgreSQL, MySQL, MariaDB or H2, shared by all who use the database. Each feature has one table, which is looked
 * for when the feature is first used. The schema files are beside this class in the jar.
 *
 * <p>As a bean under the starter, it follows a routing data source and gets a small pool of its own. Elsewhere it takes
 * every connection from the data source that it is given, so give it a pool that its callers cannot fill.
 */
public final class JdbcStore implements Store {

    private final String namespace;
    private final SnapshotStore snapshots;
    private final ClaimStore claims;

    /**
     * Creates a store without connecting. The data source must hand out connections that are outside any transaction,
     * as a pool does.
     */
    public JdbcStore(DataSource dataSource, StoreSettings settings, SchemaInitialization initialization) {
        this(dataSource, settings, initialization, TablePrefix.DEFAULT);
    }

    /**
     * Creates a store with tables whose names begin with {@code tablePrefix} in place of {@code extrafun_}.
     *
     * @param tablePrefix the beginning of an identifier that needs no quotes, optionally after a schema, as in
     *     {@code billing.extrafun_}
     * @throws IllegalArgumentException if the prefix has another form
     */
    public JdbcStore(
            DataSource dataSource, StoreSettings settings, SchemaInitialization initialization, String tablePrefix) {
        TablePrefix prefix = new TablePrefix(tablePrefix);
        this.namespace = StoreNames.portable(settings.namespace());
        Routes routes = new Routes(
                Objects.requireNonNull(dataSource, "dataSource"),
                Objects.requireNonNull(initialization, "initialization"),
                namespace,
                prefix);
        this.snapshots = new RoutedSnapshots(routes);
        this.claims = new RoutedClaims(routes);
    }

    @Override
    public SnapshotStore snapshots() {
        return snapshots;
    }

    @Override
    public ClaimStore claims() {
        return claims;
    }

    @Override
    public String describe() {
        return "JDBC, namespace '" + namespace + "', shared by every node that uses the same database";
    }
}
