package dev.extrafun.store.jdbc.internal;

import java.util.function.BooleanSupplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The connections to one database, by what they are used for. They lead there from any thread.
 *
 * @param calls for claims, results and snapshots
 * @param renewals for leases, which must never queue behind calls
 * @param forgets for a statement that can wait for as long as another's transaction lasts
 * @param purges for background work that holds no other connection, and so can share the application's pool
 * @param asConfigured null if the others are known to see the same tables as the application does. Otherwise the
 *     application's own way to the database, and the others serve only statements that prove their place by finding a
 *     claim's owner
 * @param isClosed whether the application has closed its pool, as after removing a tenant
 */
public record DatabaseRoute(
        ConnectionSource calls,
        ConnectionSource renewals,
        ConnectionSource forgets,
        ConnectionSource purges,
        @Nullable ConnectionSource asConfigured,
        BooleanSupplier isClosed) {

    /** The route that takes every connection from {@code dataSource}. */
    public static DatabaseRoute through(DataSource dataSource) {
        ConnectionSource shared = new ConnectionSource.Shared(dataSource);
        return new DatabaseRoute(shared, shared, shared, shared, null, () -> false);
    }
}
