package dev.extrafun.spring.store;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.core.InfrastructureProxy;
import org.springframework.util.ClassUtils;

/**
 * Where a data source leads the calling thread, through its wrappers and routers. A wrapper is <em>unknown</em> if it has
 * code of its own for getting a connection: it may only measure, but it may also choose a tenant's schema.
 *
 * @param target the data source that the last router chose, or the first one if there is no router
 * @param pool what lies beneath the target's wrappers
 * @param unknownAbove the class of an unknown wrapper on the way to the target, or null
 * @param unknownBelow the class of one between the target and the pool, or null
 */
record DataSourcePath(
        DataSource target,
        DataSource pool,
        @Nullable Class<?> unknownAbove,
        @Nullable Class<?> unknownBelow) {

    /** Only a wrapper that leads back to itself goes deeper. */
    private static final int MAX_DEPTH = 32;

    private static final String ROUTER = "org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource";
    private static final ClassLoader LOADER = DataSourcePath.class.getClassLoader();
    private static final boolean SPRING_JDBC_PRESENT = ClassUtils.isPresent(ROUTER, LOADER);

    /** The router comes first, because asked for a pool it would give that of its current target. */
    private static final List<Class<?>> TYPES_TO_UNWRAP = Stream.concat(
                    Stream.of(ROUTER), PoolCopier.POOL_TYPES.stream())
            .filter(name -> ClassUtils.isPresent(name, LOADER))
            .<Class<?>>map(name -> ClassUtils.resolveClassName(name, LOADER))
            .toList();

    static DataSourcePath from(DataSource outermost) {
        DataSourcePath path = new DataSourcePath(outermost, outermost, null, null);
        for (int depth = 0; depth < MAX_DEPTH; depth++) {
            DataSourcePath deeper = path.oneLayerDown();
            if (deeper == null) {
                break;
            }
            path = deeper;
        }
        return path;
    }

    /** Returns null at the bottom. */
    private @Nullable DataSourcePath oneLayerDown() {
        if (pool instanceof InfrastructureProxy proxy && proxy.getWrappedObject() instanceof DataSource wrapped) {
            return wrapping(wrapped, true);
        }
        if (pool instanceof Advised proxy) {
            DataSource wrapped = targetOf(proxy);
            // The target of a scoped proxy changes, as a router's does.
            return wrapped == null || proxy.getTargetSource().isStatic()
                    ? wrapping(wrapped, false)
                    : routedTo(wrapped, false);
        }
        DataSourcePath beneathSprings = SPRING_JDBC_PRESENT ? SpringWrappers.beneath(this) : null;
        return beneathSprings != null ? beneathSprings : wrapping(unwrapped(), false);
    }

    /** The path one wrapper further down, or null if {@code wrapped} is. */
    @Nullable
    DataSourcePath wrapping(@Nullable DataSource wrapped, boolean known) {
        return wrapped == null ? null : new DataSourcePath(target, wrapped, unknownAbove, firstUnknownBelow(known));
    }

    /** The path one router further down. */
    DataSourcePath routedTo(DataSource chosen, boolean known) {
        return new DataSourcePath(chosen, chosen, unknownAbove != null ? unknownAbove : firstUnknownBelow(known), null);
    }

    private @Nullable Class<?> firstUnknownBelow(boolean poolIsKnown) {
        return unknownBelow != null || poolIsKnown ? unknownBelow : pool.getClass();
    }

    /** Asks a wrapper of any other kind for a router or a pool, as JDBC lets one do. */
    private @Nullable DataSource unwrapped() {
        if (PoolCopier.of(pool) != null) {
            return null;
        }
        for (Class<?> type : TYPES_TO_UNWRAP) {
            try {
                if (pool.isWrapperFor(type) && pool.unwrap(type) instanceof DataSource wrapped) {
                    return wrapped;
                }
            } catch (SQLException | RuntimeException cannotBeAsked) {
                return null;
            }
        }
        return null;
    }

    private static @Nullable DataSource targetOf(Advised proxy) {
        try {
            return proxy.getTargetSource().getTarget() instanceof DataSource target ? target : null;
        } catch (Exception noTarget) {
            return null;
        }
    }
}
