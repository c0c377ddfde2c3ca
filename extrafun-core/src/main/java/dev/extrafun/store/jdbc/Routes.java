package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.SnapshotStore;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import dev.extrafun.store.jdbc.internal.TablePrefix;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The databases behind one store's data source. Each has its own dialect, its own tables and its own connections. */
final class Routes {

    /** What the store keeps in one database. */
    record Tables(ClaimStore claims, SnapshotStore snapshots) {}

    final DataSource dataSource;

    /** The tables as the data source itself reaches them, without a router. */
    final Tables unrouted;

    private final SchemaInitialization initialization;
    private final String namespace;
    private final TablePrefix prefix;
    private final Map<DatabaseRoute, Tables> byRoute = new ConcurrentHashMap<>();
    private volatile @Nullable Supplier<DatabaseRoute> router;
    private volatile @Nullable DatabaseRoute home;

    Routes(DataSource dataSource, SchemaInitialization initialization, String namespace, TablePrefix prefix) {
        this.dataSource = dataSource;
        this.initialization = initialization;
        this.namespace = namespace;
        this.prefix = prefix;
        this.unrouted = tablesAt(DatabaseRoute.through(dataSource));
    }

    void routeBy(Supplier<DatabaseRoute> router) {
        this.router = router;
    }

    /** The tables of the database that the calling thread has chosen. */
    Tables current() {
        Supplier<DatabaseRoute> routing = router;
        return routing == null ? unrouted : byRoute.computeIfAbsent(routing.get(), this::tablesAt);
    }

    /** The tables of the database that the first caller of this method had chosen, for as long as its pool is open. */
    Tables home() {
        Supplier<DatabaseRoute> routing = router;
        if (routing == null) {
            return unrouted;
        }
        DatabaseRoute route = home;
        if (route == null || route.isClosed().getAsBoolean()) {
            route = routing.get();
            home = route;
        }
        return byRoute.computeIfAbsent(route, this::tablesAt);
    }

    private Tables tablesAt(DatabaseRoute route) {
        // Only connections that are known to be in the right place may create a table.
        ConnectionSource main = Objects.requireNonNullElse(route.asConfigured(), route.calls());
        Function<ConnectionSource, Database> databaseOn =
                source -> new Database(source, source.equals(main) ? initialization : SchemaInitialization.NEVER);
        Map<ConnectionSource, JdbcClaims> claims = new HashMap<>();
        return new Tables(
                new DatabaseClaims(
                        route,
                        source -> claims.computeIfAbsent(
                                source, same -> new JdbcClaims(dataSource, databaseOn.apply(same), namespace, prefix))),
                new JdbcSnapshots(databaseOn.apply(main), namespace, prefix));
    }
}
