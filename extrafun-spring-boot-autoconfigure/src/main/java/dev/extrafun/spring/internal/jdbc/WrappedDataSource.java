package dev.extrafun.spring.internal.jdbc;

import org.springframework.aop.RawTargetAccess;
import org.springframework.core.InfrastructureProxy;

/**
 * Marks our proxy for a {@code DataSource}. Spring binds a transaction to the wrapped object, so code that holds the pool
 * itself shares its transactions with code that holds the proxy.
 */
public interface WrappedDataSource extends InfrastructureProxy, RawTargetAccess {

    /** Declared again beside {@link RawTargetAccess}, or the proxy would return itself in place of its target. */
    @Override
    Object getWrappedObject();
}
