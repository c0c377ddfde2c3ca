package dev.extrafun.spring.store;

import dev.extrafun.spring.store.StoreProperties.OwnPoolMode;
import dev.extrafun.store.Store;
import dev.extrafun.store.jdbc.internal.ConnectionSource;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sql.DataSource;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Finds the database that the calling thread has chosen, and keeps one JDBC store's own pools to each database. */
final class DatabaseRouter implements AutoCloseable {

    /** Longer than the ten seconds between renewals of the default lease. */
    static final Duration IDLE_TIME = Duration.ofSeconds(30);

    private static final int RENEWAL_CONNECTIONS = 2;
    private static final int FORGET_CONNECTIONS = 1;

    /** These open a connection for each caller, so there is no pool to fill. */
    private static final List<String> UNPOOLED_PACKAGES =
            List.of("org.springframework.jdbc.datasource.", "org.h2.", "org.postgresql.", "com.mysql.");

    private final DataSource dataSource;
    private final StoreProperties.OwnPool settings;
    private final Duration idleTime;
    private final PoolThreads threads = new PoolThreads();
    private final Map<DataSourcePath, Destination> destinations = new ConcurrentHashMap<>();
    private final List<OwnPool> pools = new CopyOnWriteArrayList<>();
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    /** Once the application has closed its pool, new calls fail as its own do, and only running ones use ours. */
    private record Destination(DatabaseRoute route, DatabaseRoute onceClosed) {}

    DatabaseRouter(DataSource dataSource, StoreProperties.OwnPool settings, Duration idleTime) {
        this.dataSource = dataSource;
        this.settings = settings;
        this.idleTime = idleTime;
    }

    DatabaseRoute current() {
        Destination destination = destinations.computeIfAbsent(DataSourcePath.from(dataSource), this::destinationAt);
        return destination.route().isClosed().getAsBoolean() ? destination.onceClosed() : destination.route();
    }

    /** Closes the connections that are not in use. They open again when they are needed. */
    void closeUnused() {
        pools.forEach(OwnPool::closeIfUnused);
    }

    @Override
    public void close() {
        closed = true;
        pools.forEach(OwnPool::close);
        threads.close();
    }

    private Destination destinationAt(DataSourcePath path) {
        return new Destination(routeAlong(path), DatabaseRoute.through(path.target()));
    }

    private DatabaseRoute routeAlong(DataSourcePath path) {
        ConnectionSource target = new ConnectionSource.Shared(path.target());
        PoolCopier copier = settings.mode() == OwnPoolMode.NEVER ? null : PoolCopier.of(path.pool());
        Class<?> unknown = settings.mode() == OwnPoolMode.ALWAYS ? null : unknownLayer(path, copier);
        ConnectionSource asConfigured = null;
        if (unknown != null) {
            asConfigured = path.unknownAbove() == null ? target : new ConnectionSource.Shared(dataSource);
        }
        if (copier == null) {
            warnOfSharedPool(path.pool().getClass());
            return new DatabaseRoute(target, target, target, target, asConfigured, () -> false);
        }
        if (unknown != null) {
            warnOfUnknownLayer(unknown);
        }
        return new DatabaseRoute(
                newPool("extrafun-calls", settings.size(), copier, target),
                newPool("extrafun-renewals", RENEWAL_CONNECTIONS, copier, target),
                newPool("extrafun-forgets", FORGET_CONNECTIONS, copier, target),
                target,
                asConfigured,
                copier::isClosed);
    }

    /** The class that the store would go around, and that may change what a connection sees; or null. */
    private static @Nullable Class<?> unknownLayer(DataSourcePath path, @Nullable PoolCopier copier) {
        if (path.unknownAbove() != null || copier == null) {
            return path.unknownAbove();
        }
        return path.unknownBelow() != null || copier.isExact()
                ? path.unknownBelow()
                : path.pool().getClass();
    }

    private OwnPool newPool(String name, int size, PoolCopier copier, ConnectionSource standIn) {
        OwnPool pool = new OwnPool(name, size, idleTime, copier, standIn, threads);
        pools.add(pool);
        if (closed) {
            pool.close();
        }
        return pool;
    }

    private void warnOfSharedPool(Class<?> pool) {
        if (settings.mode() != OwnPoolMode.NEVER && UNPOOLED_PACKAGES.stream().noneMatch(pool.getName()::startsWith)) {
            warn("The JDBC store cannot derive a pool of its own from " + pool.getName() + ", so it shares the"
                    + " application's. While that is full, its calls wait and its leases can run out. Use HikariCP, or"
                    + " leave room in the pool and set extrafun.store.jdbc.own-pool.mode=never.");
        }
    }

    private void warnOfUnknownLayer(Class<?> layer) {
        warn("The JDBC store cannot tell whether " + layer.getName() + " changes what a connection sees, such as its"
                + " schema. So it claims keys and stores state through the application's pool, which callers that hold a"
                + " connection can fill. If the URL and the user alone lead to the store's tables, set"
                + " extrafun.store.jdbc.own-pool.mode=always.");
    }

    /** Tenants have the same kind of pool, and one warning does for all. */
    private void warn(String warning) {
        if (warnings.add(warning)) {
            LogFactory.getLog(Store.class).warn(warning);
        }
    }
}
