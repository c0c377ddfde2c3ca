package dev.extrafun.spring.store;

import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Looks through spring-jdbc's wrappers and routers. A class of its own, loaded only beside that library. */
final class SpringWrappers {

    /** Their {@code getConnection} leaves the session as the pool has set it up. */
    private static final Set<Class<?>> KNOWN = Set.of(
            DelegatingDataSource.class,
            LazyConnectionDataSourceProxy.class,
            TransactionAwareDataSourceProxy.class,
            AbstractRoutingDataSource.class);

    private static final ClassValue<Boolean> IS_KNOWN = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> wrapper) {
            return KNOWN.contains(ClassUtils.getMethod(wrapper, "getConnection").getDeclaringClass());
        }
    };

    /** Protected, and the only way to learn a router's choice without taking a connection. */
    private static final Method CHOOSE_TARGET = Objects.requireNonNull(
            ReflectionUtils.findMethod(AbstractRoutingDataSource.class, "determineTargetDataSource"));

    static {
        ReflectionUtils.makeAccessible(CHOOSE_TARGET);
    }

    private SpringWrappers() {}

    /** Follows {@code path} one layer down, or returns null if that layer is not Spring's. */
    static @Nullable DataSourcePath beneath(DataSourcePath path) {
        DataSource layer = path.pool();
        if (layer instanceof AbstractRoutingDataSource
                && ReflectionUtils.invokeMethod(CHOOSE_TARGET, layer) instanceof DataSource chosen) {
            return path.routedTo(chosen, IS_KNOWN.get(layer.getClass()));
        }
        if (layer instanceof DelegatingDataSource wrapper) {
            return path.wrapping(wrapper.getTargetDataSource(), IS_KNOWN.get(layer.getClass()));
        }
        return null;
    }
}
