package dev.extrafun.store.jdbc.internal;

import java.util.function.Supplier;
import javax.sql.DataSource;

/** Lets the starter choose where a JDBC store takes its connections. The store's {@code claims()} implements it. */
public interface Routable {

    /** The data source that the store was created with. */
    DataSource dataSource();

    /**
     * Routes both claims and snapshots from now on.
     *
     * @param router gives the route that the calling thread has chosen, which is the same object for the same database
     */
    void routeBy(Supplier<DatabaseRoute> router);
}
