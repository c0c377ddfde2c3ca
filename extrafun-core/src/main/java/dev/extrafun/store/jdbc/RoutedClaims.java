package dev.extrafun.store.jdbc;

import dev.extrafun.store.ClaimStore;
import dev.extrafun.store.internal.RoutingClaimStore;
import dev.extrafun.store.jdbc.internal.DatabaseRoute;
import dev.extrafun.store.jdbc.internal.Routable;
import java.sql.Connection;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The claims of whichever database the calling thread has chosen. */
final class RoutedClaims implements RoutingClaimStore, Routable {

    private final Routes routes;

    RoutedClaims(Routes routes) {
        this.routes = routes;
    }

    @Override
    public DataSource dataSource() {
        return routes.dataSource;
    }

    @Override
    public void routeBy(Supplier<DatabaseRoute> router) {
        routes.routeBy(router);
    }

    @Override
    public ClaimStore current() {
        return routes.current().claims();
    }

    @Override
    public Answer claim(Claim claim, Duration patience) {
        return current().claim(claim, patience);
    }

    @Override
    public boolean renew(Claim claim) {
        return current().renew(claim);
    }

    @Override
    public boolean complete(Claim claim, byte[] result) {
        return current().complete(claim, result);
    }

    @Override
    public boolean release(Claim claim) {
        return current().release(claim);
    }

    @Override
    public boolean forget(Key key) {
        return current().forget(key);
    }

    @Override
    public int purge(int limit) {
        return current().purge(limit);
    }

    @Override
    public void verify() {
        ClaimStore chosen;
        try {
            chosen = current();
        } catch (RuntimeException noTenantYet) {
            // At start-up a router may have no database to offer. Each one is checked at its first call anyway.
            return;
        }
        chosen.verify();
    }

    @Override
    public Optional<ClaimStore> joining(Function<DataSource, @Nullable Connection> connections) {
        return current().joining(connections);
    }
}
