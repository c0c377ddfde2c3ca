package dev.extrafun.spring.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import javax.sql.DataSource;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Copies a Tomcat or DBCP2 pool by its bean properties. Boot's {@code DataSourceBuilder} cannot read the password of
 * either. Not all settings can be read, so the copy is not known to be exact.
 */
final class PropertyCopier implements PoolCopier {

    private static final Duration CONNECTION_TIMEOUT = Duration.ofSeconds(30);

    /** Here and below, each pool has only some of the names. */
    private static final List<String> COPIED = List.of(
            "url",
            "driverClassName",
            "username",
            "password",
            "dbProperties",
            "defaultCatalog",
            "defaultSchema",
            "initSQL",
            "connectionInitSqls");

    private final DataSource original;
    private final Class<? extends DataSource> type;

    PropertyCopier(DataSource original, Class<? extends DataSource> type) {
        this.original = original;
        this.type = type;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public boolean isClosed() {
        return false;
    }

    @Override
    public Duration connectionTimeout() {
        return CONNECTION_TIMEOUT;
    }

    @Override
    public Copy open(String name, int maxSize, ThreadFactory threads) throws SQLException {
        DataSource pool = BeanUtils.instantiateClass(type);
        BeanWrapper settings = new BeanWrapperImpl(pool);
        copySettingsTo(settings);
        MutablePropertyValues onDemand = new MutablePropertyValues()
                .add("initialSize", 0)
                .add("minIdle", 0)
                .add("maxIdle", maxSize)
                .add("maxActive", maxSize)
                .add("maxTotal", maxSize)
                .add("testOnBorrow", true);
        settings.setPropertyValues(onDemand, /* ignoreUnknown= */ true);
        Copy copy = new Copy() {
            @Override
            public Connection connect(Duration limit) throws SQLException {
                return pool.getConnection();
            }

            @Override
            public void close() {
                closePool(pool);
            }
        };
        try {
            pool.getConnection().close();
        } catch (SQLException cannotConnect) {
            closePool(pool);
            throw cannotConnect;
        }
        return copy;
    }

    private void copySettingsTo(BeanWrapper copy) {
        BeanWrapper source = new BeanWrapperImpl(original);
        // Tomcat's pool shows its password only on this inner object.
        String path = source.isReadableProperty("poolProperties") ? "poolProperties." : "";
        for (String setting : COPIED) {
            Object value = source.isReadableProperty(path + setting) ? source.getPropertyValue(path + setting) : null;
            if (value != null) {
                copy.setPropertyValue(path + setting, value);
            }
        }
    }

    /** Tomcat's pool has the method, but is not {@link AutoCloseable}. */
    private void closePool(DataSource pool) {
        ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "close"), pool);
    }
}
